function values = run_peer(script, X, varargin)
%RUN_PEER The numbers that a peer's script prints for the matrix X; NaN if it is not installed.
  file = tempname();
  stream = fopen(file, 'w');
  remove = onCleanup(@() delete(file));
  fwrite(stream, X, 'double');
  fclose(stream);
  folder = fileparts(mfilename('fullpath'));
  if endsWith(script, '.py')
    [program, probe, before] = deal('/usr/bin/python3', '-c ''import sklearn''', '');
  else
    [program, probe] = deal('Rscript', '-e ''library(psych)''');
    before = sprintf('R_PROFILE_USER=''%s'' ', fullfile(folder, 'peer_input.R'));
  end
  values = NaN(1, 200);
  if system([program ' ' probe ' >/dev/null 2>&1']) ~= 0
    return
  end
  [status, output] = system(sprintf('%s ''%s'' %s %d %d %s', [before program], fullfile(folder, script), file, ...
                                    size(X), strjoin(varargin, ' ')));
  assert(status == 0, '%s failed: %s', script, output);
  values = str2double(strsplit(strtrim(output)));
end
