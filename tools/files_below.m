function files = files_below(folder, ending)
%FILES_BELOW The files under FOLDER with this ending, apart from hidden ones and build output.
  files = {};
  for entry = dir(folder).'
    name = fullfile(folder, entry.name);
    if entry.name(1) == '.' || strcmp(entry.name, 'build')
      continue
    elseif entry.isdir
      files = [files, files_below(name, ending)];
    elseif endsWith(entry.name, ending)
      files{end + 1} = name;
    end
  end
end
