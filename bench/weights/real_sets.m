function sets = real_sets(folder)
%REAL_SETS The data sets of a folder whose numbers of factors are known.
%   FOLDER has NAME.csv for each row of index.csv, whose first columns are
%     name   kind ('items', 'physical' or 'matrix')   n   k   also (other documented k)   sure
%   A file has a header and numbers, with an empty cell for a missing one. Each element of SETS has
%   those fields, the rows X, and the options that PPCA_CHOOSE needs for them.
  lines = regexp(fileread(fullfile(folder, 'index.csv')), '[^\r\n]+', 'match');
  for i = numel(lines):-1:2
    field = strsplit(lines{i}, ',', 'CollapseDelimiters', false);
    options = {};
    if strcmp(field{2}, 'matrix')
      options = {'Xtype', 'covariance', 'Nobs', str2double(field{3})};
    end
    X = dlmread(fullfile(folder, [field{1} '.csv']), ',', 1, 0, 'emptyvalue', NaN);
    sets(i - 1) = struct('name', field{1}, 'kind', field{2}, 'k', str2double(field{4}), ...
                         'also', sscanf(field{5}, '%d').', 'sure', strcmp(field{6}, 'high'), ...
                         'X', X, 'options', {options});
  end
end
