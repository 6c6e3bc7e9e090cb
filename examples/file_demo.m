function file_demo(file, observations)
%FILE_DEMO From a file to a rotated, named factor model and its assessment.
%   Without a FILE it takes the package's ability tests. A triangle of correlations or covariances
%   needs the number of OBSERVATIONS, which may be text.
  if nargin < 1
    file = fullfile(fileparts(which('ppca_dataset')), 'data', 'holzinger.csv');
  end
  if nargin < 2
    observations = '';
  end
  [X, names, input] = measurements(file, observations);

  fprintf('\n');
  [k, choice] = ppca_choose(X, 'Names', names, input{:});
  ppca_summary(choice);
  if k == 0
    fprintf('There is no factor to rotate: the columns share too little.\n');
    return
  end

  fprintf('\n');
  model = ppca_fit(X, choice);
  if k > 1
    model = ppca_rotate(model, 'oblimin');
  end
  ppca_summary(model);
  fprintf('\n');
  ppca_summary(ppca_assess(model, X));
end

function [X, names, input] = measurements(file, observations)
  state = warning('off', 'ppca_sbic:identifier');
  restore = onCleanup(@() warning(state));
  [X, names, info] = ppca_read(file);
  input = {};
  if isfield(info, 'triangle') && info.triangle
    input = {'Xtype', 'covariance', 'Nobs', count_of(observations, file)};
    fprintf('Read a triangle of correlations or covariances of %d variables.\n', size(X, 2));
    return
  end
  for j = info.identifiers
    fprintf('Left out, since it numbers the rows: %s.\n', names{j});
  end
  X(:, info.identifiers) = [];
  names(info.identifiers) = [];
  fprintf('Read %d rows and %d columns, with %d missing values.\n', size(X), nnz(isnan(X)));
end

function count = count_of(observations, file)
  count = observations;
  if ischar(count)
    count = str2double(count);
  end
  if ~(isscalar(count) && isreal(count) && isfinite(count) && count > 1 && count == round(count))
    error('ppca_sbic:option', ['''%s'' is a triangle of correlations or covariances, which needs the ' ...
          'number of observations. Give it as N, as in: make demo FILE=... N=200\n'], file);
  end
end
