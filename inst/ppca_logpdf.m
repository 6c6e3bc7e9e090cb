function logp = ppca_logpdf(model, X, varargin)
%PPCA_LOGPDF How likely each row is under a model, as a log density.
%   LOGP = PPCA_LOGPDF(MODEL, X)
%
%   LOGP has one value for each row of X, in the original units of X. Cells with
%   NaN do not count, nor do columns that the fit left out, unless they tell of a
%   missing cell. A row with no other cell gets 0. X may be a table, and 'Names'
%   names its columns.
%
%   Under 'Robust', wild cells count as missing, and the density is that of the
%   multivariate t. Under 'Serial' it is that of each row on its own. A noise-free
%   model, or one with ordinal columns, has no density, and is refused.
%
%   Example:
%     X = ppca_dataset('holzinger');
%     model = ppca_fit(X(1:200, :), 3, 'Noise', 'diagonal');
%     held_out = mean(ppca_logpdf(model, X(201:end, :)))
%
%   See also PPCA_FIT, PPCA_TRANSFORM, PPCA_RECONSTRUCT.

  caller = 'ppca_logpdf';
  check_count(caller, nargin, 2, Inf, 'model, X, ...');
  if nargin > 2 && ~(options_start_at(varargin{1}) && (nargin > 3 || isstruct(varargin{1})))
    check_count(caller, nargin, 2, 2, 'model, X');
  end
  check_result(caller, model, 'the model', {'model'});
  [X, options] = input_named(caller, X, options_parse(caller, varargin), model);
  logp = call_core(caller, 'logpdf', options, model, X);
end
