function model = ppca_rotate(model, method, varargin)
%PPCA_ROTATE Give a model another rotation, without fitting it again.
%   MODEL = PPCA_ROTATE(MODEL, METHOD)
%   MODEL = PPCA_ROTATE(MODEL, 'target', 'Target', T)
%
%   The result is what PPCA_FIT gives with 'Rotate', METHOD, whatever rotation
%   MODEL had before. These keep the factors uncorrelated:
%     'none'       The unrotated factors.
%     'varimax', 'quartimax', 'equamax', 'parsimax'
%                  With Kaiser's normalisation. The last two share the variance
%                  more evenly among the factors.
%     'bifactor'   A general factor first, and then group factors. With fewer
%                  than three factors it changes nothing.
%   These let the factors correlate:
%     'oblimin', 'promax', 'geomin'
%                  Geomin allows more loadings on several factors at once.
%     'target'     As close as possible to T, which is p x k, with NaN where a
%                  loading is free. T sets the order of the factors, and needs at
%                  least k - 1 values, usually zeros, in each column.
%
%   The option 'Normalize', true or false, overrides Kaiser's normalisation. With
%   true, promax is that of psych; by default it is factanal's.
%
%   The fields W, Phi, loadings, structure, ssloadings, variance, rotation and rotate
%   change. The fit, and so every prediction and index of fit, stays the same.
%
%   Example:
%     X = ppca_dataset('holzinger');
%     model = ppca_rotate(ppca_fit(X, 3, 'Noise', 'diagonal'), 'geomin');
%     T = zeros(9, 3);
%     T(kron(eye(3), ones(3, 1)) == 1) = NaN;
%     ppca_summary(ppca_rotate(model, 'target', 'Target', T))
%
%   See also PPCA_FIT, PPCA_BOOTSTRAP, PPCA_ASSESS.

  caller = 'ppca_rotate';
  check_count(caller, nargin, 2, Inf, 'model, method, ...');
  check_result(caller, model, 'the model', {'model'});
  table = options_table();
  options = options_parse(caller, varargin);
  options.Rotate = check_value(caller, method, 'method', table{strcmp(table(:, 1), 'Rotate'), 2:3});
  if ~isempty(input_names(model))
    options.Names = input_names(model);
  end
  rotated = call_core(caller, 'rotate', options, model);
  for name = fieldnames(rotated).'
    model.(name{1}) = rotated.(name{1});
  end
  model.rotate = options.Rotate;
  if isfield(model, 'options') && isstruct(model.options)
    model.options = with_rotation(model.options, options);
  end
end

function kept = with_rotation(kept, given)
  kept.Rotate = given.Rotate;
  for name = {'Target', 'Normalize'}
    if isfield(given, name{1})
      kept.(name{1}) = given.(name{1});
    elseif isfield(kept, name{1})
      kept = rmfield(kept, name{1});
    end
  end
end

%!demo
%! [X, names] = ppca_dataset('holzinger');
%! model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Names', names);
%! ppca_summary(ppca_rotate(model, 'geomin'))
