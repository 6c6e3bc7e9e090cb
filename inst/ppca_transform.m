function Z = ppca_transform(model, X, varargin)
%PPCA_TRANSFORM Express rows, old or new, as scores on a model's factors.
%   Z = PPCA_TRANSFORM(MODEL, X)
%   Z = PPCA_TRANSFORM(MODEL, X, 'Method', METHOD)
%
%   X is in its original units, and Z has a row of MODEL.K scores for each of its
%   rows. A row with NaN is scored from its observed cells, those of copies
%   and totals included. METHOD is:
%     'regression'  The posterior mean of the factors (default).
%     'bartlett'    Weighted least squares; the shortest solution if a row has
%                   too few cells. It warns if a row shows nothing of a factor.
%     'anderson'    Anderson and Rubin's, which are uncorrelated, with variance 1.
%     'tenberge'    ten Berge's, which have the factors' correlations, MODEL.PHI.
%     'projection'  Coordinates along MODEL.COEFF, as the scores of PCA, with
%                   conditional means in place of NaN.
%   For a noise-free model the first two both project each row onto MODEL.W.
%
%   X may be a table, and 'Names' names its columns; they must be in the model's
%   order. A prepared model takes raw rows too. Under 'Robust', a cell outside
%   MODEL.PREPARED.LIMITS counts as missing. An ordinal answer stands for its
%   latent variable, and one well outside the scale is refused.
%
%   Example:
%     X = ppca_dataset('holzinger');
%     model = ppca_fit(X, 3, 'Noise', 'diagonal');
%     Z = ppca_transform(model, X(1:5, :), 'Method', 'bartlett')
%
%   See also PPCA_FIT, PPCA_RECONSTRUCT, PPCA_LOGPDF.

  caller = 'ppca_transform';
  check_count(caller, nargin, 2, Inf, 'model, X, ...');
  check_result(caller, model, 'the model', {'model'});
  [X, options] = input_named(caller, X, options_parse(caller, varargin), model);
  Z = call_core(caller, 'transform', options, model, X);
end
