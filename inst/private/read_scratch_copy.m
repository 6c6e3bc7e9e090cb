function [copy, folder, remover] = read_scratch_copy(file, extension)
%READ_SCRATCH_COPY A COPY of a file under a plain name, in a new FOLDER that lasts as long as REMOVER.
%   Other readers get the copy, so that the user's name for it meets no shell and no wildcard.
  stream = fopen(file, 'r');
  closer = onCleanup(@() fclose(stream));
  read_check_size(file, stream);
  folder = tempname();
  if ~mkdir(folder)
    read_refuse(file, [], 'needs a temporary folder, and ''%s'' could not be made.', folder);
  end
  remover = onCleanup(@() remove(folder));
  copy = fullfile(folder, ['data.' extension]);
  read_scratch_write(file, copy, fread(stream, Inf, '*uint8'));  % COPYFILE would use a shell
end

function remove(folder)
  if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
  end
  [~] = rmdir(folder, 's');
end
