function [k, M] = merge_shards(files, hosts, seconds, options)
%MERGE_SHARDS Choose k for data that lie in many files, summarising each in its own process.
%   [K, M] = MERGE_SHARDS(FILES) takes the names of CSV files with one header row. A shard that cannot
%   be read, or has a cell without a number, is an error that names it.
%   MERGE_SHARDS() writes four such files, with three components, and merges them.
%
%   MERGE_SHARDS(FILES, HOSTS, SECONDS, OPTIONS) has the files read by HOSTS, a cell array of the
%   names of machines that run pserver. Any host may be given any file. It is an error if a shard
%   fails, or if they are not all back in SECONDS (600 by default). OPTIONS go to pconnect.
%
%   It needs Octave's parallel package. doc/large-data.md tells how to set up the hosts.
  pkg('load', 'parallel');
  if nargin == 0
    files = arrayfun(@(~) [tempname() '.csv'], 1:4, 'UniformOutput', false);
    remove = onCleanup(@() delete(files{:}));
    loadings = randn(3, 12);
    for file = files
      dlmwrite(file{1}, [1:12; randn(2000, 3) * loadings + randn(2000, 12)]);
    end
  end
  if nargin < 3 || isempty(seconds)
    seconds = 600;
  end
  if nargin < 4
    options = struct();
  end

  % Left to itself, dlmread takes an empty cell or a word for 0. A failure comes back as a value, since
  % its message would not leave the other process. That has only anonymous functions, and so no try.
  summarise = @(file) cellfun(@(name) ppca_moments(dlmread(name, ',', 1, 0, 'emptyvalue', NaN)), {file}, ...
                              'ErrorHandler', @(problem, varargin) problem);
  if nargin < 2
    parts = parcellfun(nproc(), summarise, files, 'UniformOutput', false, 'VerboseLevel', 0);
  else
    parts = on_hosts(summarise, files, hosts, seconds, options);
  end
  % ppca_moments ignores an empty part, so a shard that went missing would not be noticed.
  if numel(parts) ~= numel(files) || ~all(cellfun(@isstruct, parts(:)))
    error('merge_shards:incomplete', 'merge_shards: not every shard came back.');
  end
  check_shards(parts, files, nargin > 1);
  M = ppca_moments(parts{:});
  k = ppca_sbic(M);
  fprintf('%d rows in %d shards have %d components.\n', M.n, numel(files), k);
end

function check_shards(parts, files, is_remote)
  refuse = @(name, i, reason) error(['merge_shards:' name], 'merge_shards: cannot use the shard ''%s'': %s', ...
                                    files{i}, reason);
  failed = find(cellfun(@(part) isfield(part, 'message'), parts), 1);
  if ~isempty(failed)
    problem = parts{failed};
    if strcmp(problem.identifier, 'ppca_sbic:missing')
      refuse('shard', failed, 'a cell is empty or is not a number. Fill it, or remove its row.');
    elseif is_remote && ~strncmp(problem.identifier, 'ppca_sbic:', 10)
      refuse('cluster', failed, problem.message);  % the host is at fault, not the data
    end
    refuse('shard', failed, problem.message);
  end
  % A shard without rows has no columns either.
  widths = cellfun(@(part) numel(part.mean), parts);
  odd = find(widths > 0 & widths < max(widths), 1);
  if ~isempty(odd)
    refuse('shard', odd, sprintf('it has numbers in %d columns, and another in %d.', widths(odd), max(widths)));
  end
end

function parts = on_hosts(summarise, files, hosts, seconds, options)
% netcellfun has no time limit for a host that falls silent. So a second Octave makes the call,
% and is ended if it is late.
  if ~iscellstr(hosts) || isempty(hosts)
    error('merge_shards:input', 'merge_shards: HOSTS must be a cell array of names.');
  elseif ~(isnumeric(seconds) && isscalar(seconds) && isreal(seconds) && seconds > 0)
    error('merge_shards:input', 'merge_shards: SECONDS must be a positive number.');
  end
  job = tempname();
  remove = onCleanup(@() delete(job));
  prepare = 'if ~exist(''ppca_moments''), pkg(''load'', ''ppca-sbic''); end';
  save('-binary', job, 'summarise', 'files', 'hosts', 'options', 'prepare');
  code = {
    ['job = ''' strrep(job, '''', '''''') ''';']
    'load(job);'
    'try'
    '  pkg(''load'', ''parallel'');'
    '  connections = pconnect(hosts, options);'
    '  reval(prepare, connections);'
    '  parts = netcellfun(connections, summarise, files, ''UniformOutput'', false);'
    '  sclose(connections);'
    '  save(''-binary'', job, ''parts'');'
    'catch problem'
    '  reason = problem.message;'
    '  save(''-binary'', job, ''reason'');'
    'end'};
  [to_process, from_process, pid] = popen2(fullfile(OCTAVE_HOME(), 'bin', 'octave-cli'), ...
                                           {'--quiet', '--no-history', '--eval', strjoin(code.', '\n')});
  stop = onCleanup(@() end_process(pid, to_process, from_process));

  start = tic();
  while waitpid(pid, WNOHANG()) == 0
    if toc(start) > seconds
      error('merge_shards:late', 'merge_shards: the hosts have not finished in %g seconds.', seconds);
    end
    pause(0.05);
  end
  answer = load(job);
  if isfield(answer, 'reason')
    error('merge_shards:cluster', 'merge_shards: the cluster failed: %s', answer.reason);
  elseif ~isfield(answer, 'parts')
    error('merge_shards:cluster', 'merge_shards: the process that called the hosts died.');
  end
  parts = answer.parts;
end

function end_process(pid, to_process, from_process)
  if waitpid(pid, WNOHANG()) == 0
    kill(pid, getfield(SIG(), 'KILL'));
    waitpid(pid);
  end
  fclose(to_process);
  fclose(from_process);
end
