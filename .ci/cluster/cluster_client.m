function cluster_client(task, folder, varargin)
%CLUSTER_CLIENT The Octave side of .ci/steps/cluster.
%   CLUSTER_CLIENT('prepare', FOLDER) writes the shards, and copies the package for the hosts' user.
%   CLUSTER_CLIENT(OUTCOME, FOLDER, SECONDS, HOST, ...) calls the example. OUTCOME is 'equal', or
%   a pattern for the identifier of the error that it must give.
  root = fileparts(fileparts(fileparts(mfilename('fullpath'))));
  addpath(fullfile(root, 'examples'), fullfile(root, 'tests', 'helpers'));
  X = planted(1000, 12, 3, 1) + 1e3;
  ends = [0 1 90 300 310 640 800 1000];
  names = arrayfun(@(i) sprintf('%d.csv', i), 1:numel(ends) - 1, 'UniformOutput', false);
  if strcmp(task, 'prepare')
    for i = 1:numel(names)
      dlmwrite(fullfile(folder, 'whole', names{i}), [1:12; X(ends(i) + 1:ends(i + 1), :)], ...
               'precision', 17);
    end
    local_packages = pkg('list', 'ppca-sbic');
    copyfile(pkg('prefix'), fullfile(folder, 'package'));
    for field = {'dir', 'archprefix'}
      local_packages{1}.(field{1}) = strrep(local_packages{1}.(field{1}), pkg('prefix'), ...
                                            fullfile(folder, 'package'));
    end
    local_packages{1}.loaded = false;
    save(varargin{1}, 'local_packages');
    return
  end

  cd(folder);
  try
    [k, M] = merge_shards(strcat('/tmp/shards/', names), varargin(2:end), ...
                          str2double(varargin{1}), struct('use_tls', false));
  catch problem
    disp(problem.message);
    assert(~isempty(regexp(problem.identifier, ['^merge_shards:(' task ')$'], 'once')), ...
           'expected %s, but got <%s>', task, problem.identifier);
    assert(waitpid(-1, WNOHANG()), -1); % no process is left behind
    return
  end
  assert(strcmp(task, 'equal'), 'the call gave k = %d, and no error', k);
  [single_k, scores] = ppca_sbic(X);
  assert({k, M.n, selection_of(@ppca_sbic, M).scores}, {single_k, 1000, scores}, -1e-11);
end
