function info = label_selection(info, noise_names, options)
%LABEL_SELECTION Add to the core's selection what only this layer knows.
%   The options kept are those that PPCA_FIT(X, INFO) would accept.
  table = option_table();
  foreign = table(cellfun('isempty', strfind(table(:, 4), 'f')), 1);
  info.noise_names = noise_names;
  info.options = rmfield(options, foreign(isfield(options, foreign)));
end
