function post_install(description)
%POST_INSTALL Copy the Octave tests into the installed package, where pkg test finds them.
  % A session that has used an earlier copy would go on running its MEX file.
  clear('-f', 'ppca_gateway');
  target = fullfile(description.dir, 'tests');
  mkdir(target);
  for part = {'*.m', 'data', 'helpers', 'reference'}
    copyfile(fullfile('tests', part{1}), target);
  end
end
