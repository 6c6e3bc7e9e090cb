function tarball = pack_package(folder)
%PACK_PACKAGE Write the package's tarball into FOLDER, from the files and folders in MANIFEST.
%   It runs no program. Octave's tar function does not quote names, and on Windows the programs
%   called tar disagree about drive letters.
  root = fileparts(fileparts(mfilename('fullpath')));
  release = regexp(fileread([root '/DESCRIPTION']), '^Version: *(\S+)', 'tokens', 'once', 'lineanchors');
  top = ['ppca-sbic-' release{1}];
  names = files_among(root, regexp(fileread([root '/MANIFEST']), '\S+', 'match'));
  members = cellfun(@(name) member(root, top, name), names, 'UniformOutput', false);
  archive = [members{:}, zeros(1, 1024, 'uint8')];

  tarball = fullfile(folder, [top '.tar.gz']);
  stream = open_file(tarball, 'wbz');
  written = fwrite(stream, archive);
  if fclose(stream) ~= 0 || written ~= numel(archive)
    error('ppca_sbic:build', '%s could not be written in full.', tarball);
  end
end

function files = files_among(root, names)
  % Hidden files and built MEX files stay behind.
  files = {};
  for name = names
    if isfolder([root '/' name{1}])
      inside = sort(readdir([root '/' name{1}])).';
      inside = inside(cellfun(@isempty, regexp(inside, '^\.|\.mex\w*$', 'once')));
      files = [files, files_among(root, strcat([name{1} '/'], inside))];
    else
      files(end + 1) = name;
    end
  end
end

function bytes = member(root, top, name)
  % A file in the ustar format of POSIX: a header and the content, in blocks of 512 bytes.
  if numel(name) > 100
    error('ppca_sbic:build', 'The name %s is too long for a tarball.', name);
  end
  stream = open_file([root '/' name], 'rb');
  content = reshape(fread(stream, Inf, 'uint8=>uint8'), 1, []);
  fclose(stream);
  status = stat([root '/' name]);
  permissions = '0000644';
  if status.modestr(4) == 'x'
    permissions = '0000755';
  end
  fields = {
    0, name
    100, permissions
    108, '0000000' % owner
    116, '0000000' % group
    124, sprintf('%011o', numel(content))
    136, sprintf('%011o', floor(status.mtime))
    148, blanks(8) % the checksum counts itself as spaces
    156, '0' % an ordinary file
    257, ['ustar' char(0) '00']
    345, top
  };
  header = zeros(1, 512, 'uint8');
  for field = fields.'
    header(field{1} + (1:numel(field{2}))) = uint8(field{2});
  end
  header(149:155) = [uint8(sprintf('%06o', sum(double(header)))), 0];
  bytes = [header, content, zeros(1, mod(-numel(content), 512), 'uint8')];
end

function stream = open_file(file, mode)
  stream = fopen(file, mode);
  if stream < 0
    error('ppca_sbic:build', '%s cannot be opened.', file);
  end
end
