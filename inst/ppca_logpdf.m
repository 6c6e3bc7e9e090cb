function logp = ppca_logpdf(model, X, varargin)
%PPCA_LOGPDF How likely each row is under a model, as a log density.
%   LOGP = PPCA_LOGPDF(MODEL, X)
%
%   LOGP has one value for each row of X, in the original units of X. Cells with
%   NaN, and columns that the fit left out, do not count; a row with no other
%   cell gets 0. A noise-free model has no density, and is refused.
%
%   Example:
%     X = ppca_dataset('holzinger');
%     model = ppca_fit(X(1:200, :), 3, 'Noise', 'diagonal');
%     held_out = mean(ppca_logpdf(model, X(201:end, :)))
%
%   See also PPCA_FIT, PPCA_TRANSFORM, PPCA_RECONSTRUCT.

  caller = 'ppca_logpdf';
  check_count(caller, nargin, 2, 2, 'model, X');
  check_result(caller, model, 'the model', {'model'});
  logp = call_core(caller, 'logpdf', [], model, X);
end
