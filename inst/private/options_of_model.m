function [X, options] = options_of_model(caller, model, X, given)
%OPTIONS_OF_MODEL The data, and the core's options, for reading X as a model's own data were read.
%   Options that are GIVEN come first. Those that describe the input carry over only to an X of the
%   same form.
  check_result(caller, model, 'the model', {'model'}, {'groups', 'columns', 'n', 'noise'});
  [X, given] = input_named(caller, X, given, model);
  if isfield(model, 'options')
    kept = model.options;
  else
    kept = evident_options(model, X);
  end
  repeated = {'Centered', 'Standardize', 'Missing', 'RankDeficient', 'Delta', 'Starts', ...
              'Robust', 'Serial', 'Distinct', 'Estimator'};
  is_matrix = (isnumeric(X) || islogical(X)) && ismatrix(X);
  if is_matrix && isfield(kept, 'Xtype') && ~isfield(given, 'Xtype') && is_symmetric(X)
    repeated = [repeated, {'Xtype', 'Nobs'}];
  elseif is_matrix && ~isfield(given, 'Nobs')
    for name = {'Frequency', 'Weights'}
      if isfield(kept, name{1}) && numel(kept.(name{1})) == size(X, 1)
        repeated = [repeated, name];
      end
    end
    repeated = [repeated, {'Test'}];
  end
  options = given;
  for name = repeated(isfield(kept, repeated) & ~isfield(given, repeated))
    options.(name{1}) = kept.(name{1});
  end
  if input_columns(X, options) == numel(model.groups) && isnumeric(model.groups)
    % Columns that were left out have the group 0, and must not make a group of their own.
    options.Noise = {max(model.groups, 1)};
    if isequal(model.noise, 'diagonal')
      options.Noise = {'diagonal'};
    end
  end
  options = options_for_core(caller, X, options);
end

function yes = is_symmetric(X)
  % A covariance matrix may be given as one triangle.
  yes = size(X, 1) == size(X, 2);
  if yes
    X = double(X);
    both = X ~= 0 & X.' ~= 0;
    yes = ~any(any(both & abs(X - X.') > 1e-5 * abs(X)));
  end
end

function options = evident_options(model, X)
  % A model of the first release kept no options, but its fields show those that matter.
  options = struct();
  if ~all(isfield(model, {'mu', 'scale', 'W', 'Phi', 'psi', 'derived', 'uniqueness', 'heywood'}))
    return
  end
  options.Standardize = any(model.scale ~= 1);
  if isequal(model.noise, 'diagonal') && model.heywood > 0
    options.Delta = min(model.uniqueness(model.columns));
  end
  if ~isempty(model.derived)
    options.RankDeficient = 'drop';
  elseif ~any(model.psi)
    options.RankDeficient = 'noisefree';
  end
  if isnumeric(X) && ismatrix(X) && size(X, 2) == numel(model.mu)
    options.Centered = any(model.mu(model.columns)) || options.Standardize || ~explains_means(model, X);
    if any(isnan(X(:))) && model.n == nnz(~any(isnan(X(:, model.columns)), 2))
      options.Missing = 'drop';
    end
  end
end

function yes = explains_means(model, X)
  % A mean of zero comes from 'Centered', false, or from a covariance matrix. Only in the first case
  % is the model's total variance that of the rows about zero.
  X = double(X(:, model.columns));
  seen = ~isnan(X);
  X(~seen) = 0;
  counts = max(full(sum(seen, 1)), 1);
  about_zero = full(sum(sum(X .^ 2, 1) ./ counts));
  about_mean = about_zero - full(sum((sum(X, 1) ./ counts) .^ 2));
  total = sum(sum((model.W * model.Phi) .* model.W)) + sum(model.psi);
  yes = abs(total - about_zero) < abs(total - about_mean);
end
