function use_package_folder(folder)
%USE_PACKAGE_FOLDER Make pkg install into, and load from, FOLDER instead of the user's packages.
  folder = make_absolute_filename(folder);
  if ~isfolder(folder)
    mkdir(folder);
  end
  pkg('prefix', folder, folder);
  pkg('local_list', fullfile(folder, 'octave_packages'));
end
