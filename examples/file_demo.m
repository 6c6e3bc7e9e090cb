function file_demo(file)
%FILE_DEMO From a file to a rotated, named factor model and its assessment.
%   Without a FILE it takes the package's ability tests.
  if nargin < 1
    file = fullfile(fileparts(which('ppca_dataset')), 'data', 'holzinger.csv');
  end
  [X, names] = measurements(file);

  fprintf('\n');
  [k, choice] = ppca_choose(X, 'Names', names);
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

function [X, names] = measurements(file)
  state = warning('off', 'ppca_sbic:identifier');
  restore = onCleanup(@() warning(state));
  [X, names, info] = ppca_read(file);
  for j = info.identifiers
    fprintf('Left out, since it numbers the rows: %s.\n', names{j});
  end
  X(:, info.identifiers) = [];
  names(info.identifiers) = [];
  fprintf('Read %d rows and %d columns, with %d missing values.\n', size(X), nnz(isnan(X)));
end
