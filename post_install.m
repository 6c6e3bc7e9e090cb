function post_install(description)
%POST_INSTALL Copy the Octave tests into the installed package, where pkg test finds them.
  target = fullfile(description.dir, 'tests');
  mkdir(target);
  for part = {'*.m', 'data', 'helpers', 'reference'}
    copyfile(fullfile('tests', part{1}), target);
  end
end
