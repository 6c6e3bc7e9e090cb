function [Xhat, Xfilled] = ppca_reconstruct(model, X, varargin)
%PPCA_RECONSTRUCT Denoise rows, and fill in their missing values.
%   [XHAT, XFILLED] = PPCA_RECONSTRUCT(MODEL, X)
%
%   XHAT keeps only what the factors explain: for Z = PPCA_TRANSFORM(MODEL, X), it
%   is mu + (Z * W') .* scale. XFILLED keeps the observed cells, and puts the best
%   prediction for each NaN. Both are full doubles in the units of X.
%
%   A column that the fit left out comes back too: a constant as itself, and a
%   total from its parts. One that was never observed stays NaN. In turn, an
%   observed copy or total fills the NaN in its parts. Under unequal noise, rows
%   that were fitted with a fixed sum keep it. A model with ordinal items keeps
%   no totals or copies, and gives a constant for them.
%
%   X may be a table, and 'Names' names its columns. Under 'Robust', a wild cell is
%   replaced like a NaN. An ordinal column gets its expected answer, which lies
%   within the scale but need not be whole.
%
%   Example:
%     X = ppca_dataset('bfi');
%     model = ppca_fit(X, 5);
%     [~, filled] = ppca_reconstruct(model, X);
%     disp([nnz(isnan(X)), nnz(isnan(filled))])
%
%   See also PPCA_FIT, PPCA_TRANSFORM, PPCA_LOGPDF.

  caller = 'ppca_reconstruct';
  check_count(caller, nargin, 2, Inf, 'model, X, ...');
  if nargin > 2 && ~(options_start_at(varargin{1}) && (nargin > 3 || isstruct(varargin{1})))
    check_count(caller, nargin, 2, 2, 'model, X');
  end
  check_result(caller, model, 'the model', {'model'});
  [X, options] = input_named(caller, X, options_parse(caller, varargin), model);
  if nargout < 2
    Xhat = call_core(caller, 'reconstruct', options, model, X);
  else
    [Xhat, Xfilled] = call_core(caller, 'reconstruct', options, model, X);
  end
end
