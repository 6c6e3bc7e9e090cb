function [model, info] = ppca_fit(X, varargin)
%PPCA_FIT Fit probabilistic PCA, factor analysis or a partitioned-noise model.
%   MODEL = PPCA_FIT(X)            selects the number of components first
%   MODEL = PPCA_FIT(X, K)         fits K components; [] selects
%   MODEL = PPCA_FIT(X, INFO)      fits what PPCA_SBIC, FA_SBIC or PPCA_CHOOSE
%                                  settled on, to data prepared in the same way
%   MODEL = PPCA_FIT(X, INFO, K)   the same with another K, such as a plausible one
%   [MODEL, INFO] = PPCA_FIT(..., NAME, VALUE, ...)
%
%   The options are those of PPCA_SBIC, and:
%     Rotate   'none' (default), or a method of PPCA_ROTATE, such as 'varimax',
%              'oblimin' or 'geomin'.
%     Target   The loadings that the rotation 'target' aims at.
%     Normalize  true or false overrides the rotation's default for Kaiser's
%              normalisation.
%     Estimator  'ml' (default). 'uls' is least squares on the correlations, also
%              called 'minres' or 'pa', and takes singular and indefinite ones.
%              'dwls' is for ordinal items, as 'wlsmv'. Both need K or INFO, and
%              imply diagonal noise.
%     Test     'normal' assumes normal rows, and 'scaled' does not. 'auto'
%              (default) scales for ordinal items, Weights and least squares.
%     Columns  With a given K, the numbers or names of the only columns to use.
%     Distinct true: rows that are copies of others do not count, as in PPCA_CHOOSE.
%   Given K, X may have any shape, with any noise, with or without NaN, and the
%   sBIC still chooses among several noise structures. On large data the test of
%   fit can cost more than the fit; 'Check', false lets it be skipped there.
%
%   The model describes (X - mu) ./ scale, with covariance W*Phi*W' + diag(psi):
%     mu, scale    1 x p. From a covariance matrix, mu is zero.
%     W, Phi, psi  p x k, k x k, p x 1. Only oblique rotations correlate the
%                  factors in Phi. A column that was left out has a row of zeros.
%     loadings, uniqueness, ssloadings
%                  What factanal prints: W and psi for variables of unit
%                  variance, and sum(loadings .^ 2).
%     variance     Each factor's share of the standardised variance. The shares add
%                  up to the mean communality under any rotation.
%     structure    The correlations of the columns with the factors.
%     coeff, explained
%                  Principal axes of the common part, and the percentage of the
%                  total variance along each.
%     rotation, rotate
%                  W is the unrotated W times rotation; rotate names the method.
%     loglik       Of X in its own units, as PPCA_LOGPDF would add it up; if X
%                  was prepared, of the prepared data. NaN after least squares.
%     chisq, dfe, pvalue
%                  The test against the saturated model, or NaN.
%     estimator, test, note
%                  What was done, and why that test is NaN or in doubt.
%     k, n, noise, groups, columns, converged, heywood, prepared, names
%                  As in INFO, but noise is the structure's name.
%     derived, combination
%                  Dependent columns that were left out, and their weights on the
%                  columns used.
%
%   Example:
%     [X, names] = ppca_dataset('holzinger');
%     model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Rotate', 'varimax');
%     ppca_summary(model, 'Names', names)
%
%   See also PPCA_CHOOSE, PPCA_SBIC, PPCA_ROTATE, PPCA_ASSESS, PPCA_BOOTSTRAP,
%   PPCA_TRANSFORM, PPCA_RECONSTRUCT, PPCA_LOGPDF.

  caller = 'ppca_fit';
  check_count(caller, nargin, 1, Inf, 'X, k, ...');
  k = [];
  info = [];
  if nargin > 1 && ~options_start_at(varargin{1})
    k = varargin{1};
    varargin(1) = [];
  end
  other = [];
  if isstruct(k) && ~isempty(varargin) && isnumeric(varargin{1})
    other = check_value(caller, varargin{1}, 'k', 'whole', [0 flintmax]);
    varargin(1) = [];
  end
  given = with_estimator(options_parse(caller, varargin));
  noise_is_given = isfield(given, 'Noise');

  known = {};
  if isstruct(k)
    info = k;
    check_result(caller, info, 'the second argument', {'selection', 'choice'}, {'k', 'p', 'options'});
    [X, given] = input_named(caller, X, given, info);
    is_as_chosen = isempty(setdiff(fieldnames(given), {'Names', 'Rotate', 'Target', 'Normalize', ...
                                                      'Verbose', 'Check'}));
    [given, known] = options_of_info(caller, X, info, given);
    k = info.k;
    if ~isempty(other) && other ~= k
      [k, known] = deal(other, {});
      given = rmfield(given, intersect(fieldnames(given), {'MaxComponents', 'Prior'}));
    end
  else
    [X, given] = input_named(caller, X, given);
    if ~(isnumeric(k) && isempty(k))
      k = check_value(caller, k, 'k', 'whole', [0 flintmax]);
    end
  end
  [options, noise_names] = options_for_core(caller, X, given);
  if ~isempty(info) && is_as_chosen && strcmp(info.kind, 'choice') && ...
     isequal(info.prepared.nu, Inf) && isequal(info.n, size(X, 1))
    options.Filter = info.prepared.filter;
  end
  wants_selection = nargout > 1 && isempty(info);
  if ~wants_selection
    options.Spectrum = false;
  end
  [model, fitted] = call_core(caller, 'fit', options, X, k, known{:});
  model.noise = noise_names{fitted.noise};
  if wants_selection
    info = result_selection(fitted, noise_names, given);
  elseif isfield(info, 'noise_names') && ~noise_is_given
    model.noise = info.noise_names{info.noise};
  end
  model = result_label(model, options_of_winner(given, fitted.noise));
  model.rotate = 'none';
  if isfield(given, 'Rotate')
    model.rotate = given.Rotate;
  end
end

function given = with_estimator(given)
  % Principal-axis factoring ends where unweighted least squares does.
  if ~isfield(given, 'Estimator') || strcmp(given.Estimator, 'ml')
    return
  elseif any(strcmp(given.Estimator, {'dwls', 'wlsmv'}))
    given.Estimator = 'dwls';
  else
    given.Estimator = 'uls';
  end
  if ~isfield(given, 'Noise')
    given.Noise = {'diagonal'};
  end
end

%!demo
%! [X, names] = ppca_dataset('holzinger');
%! model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Rotate', 'oblimin');
%! ppca_summary(model, 'Names', names)
%! ppca_plot(model, 'Names', names);
