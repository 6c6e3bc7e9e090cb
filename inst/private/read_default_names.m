function names = read_default_names(columns)
%READ_DEFAULT_NAMES 'column 1' and so on, for these COLUMNS.
  padded = sprintf('column %-9d', columns);
  names = cellstr(reshape(padded(1:16 * numel(columns)), 16, []).');
end
