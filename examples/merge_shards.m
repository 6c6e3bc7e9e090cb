function [k, M] = merge_shards(files)
%MERGE_SHARDS Choose k for data that lie in many files, summarising each in its own process.
%   [K, M] = MERGE_SHARDS(FILES) takes the names of CSV files with one header row.
%   MERGE_SHARDS() writes four such files, with three components, and merges them.
%
%   It needs Octave's parallel package. On a cluster, connect with pconnect and replace
%   parcellfun(nproc(), ...) by netcellfun(connections, ...): only the moments travel.
  pkg('load', 'parallel');
  if nargin == 0
    files = arrayfun(@(~) [tempname() '.csv'], 1:4, 'UniformOutput', false);
    remove = onCleanup(@() delete(files{:}));
    loadings = randn(3, 12);
    for file = files
      dlmwrite(file{1}, [1:12; randn(2000, 3) * loadings + randn(2000, 12)]);
    end
  end

  summarise = @(file) ppca_moments(dlmread(file, ',', 1, 0));
  parts = parcellfun(nproc(), summarise, files, 'UniformOutput', false, 'VerboseLevel', 0);
  M = ppca_moments(parts{:});
  k = ppca_sbic(M);
  fprintf('%d rows in %d shards have %d components.\n', M.n, numel(files), k);
end
