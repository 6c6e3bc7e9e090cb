function p = input_columns(X, options)
%INPUT_COLUMNS The number of variables in rows, a covariance matrix, eigenvalues or moments.
  if isfield(X, 'mean') && isscalar(X)
    p = numel(X.mean);
  elseif isfield(options, 'Xtype') && strcmp(options.Xtype, 'eigenvalues')
    p = length(X);
  else
    p = size(X, 2);
  end
end
