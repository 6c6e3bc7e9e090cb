function [k, scores, info] = ppca_sbic(X, varargin)
%PPCA_SBIC Choose the number of principal components by the singular BIC.
%   K = PPCA_SBIC(X)
%   [K, SCORES, INFO] = PPCA_SBIC(X, NAME, VALUE, ...)
%
%   X has a row for each observation and a column for each variable, with NaN
%   for a missing value. It may be of any real class, sparse, wider than it is
%   tall, a table, or a struct from PPCA_MOMENTS.
%
%   The model is probabilistic PCA: independent normal rows, and exactly K
%   components above noise of the same variance in every column. Data that break
%   it look like more components, and get a warning. For columns in mixed units
%   use FA_SBIC, and for real, untidy data PPCA_CHOOSE.
%
%   Options (any unambiguous prefix, in any case; or one struct):
%     Noise          'isotropic' (default), 'diagonal' (factor analysis), a group
%                    label for each column, or a cell array of these to compare.
%     MaxComponents  The largest candidate. Default: all that the data allow.
%     Centered       true (default) estimates the mean; false takes it as zero.
%     Standardize    true analyses zscore(X). Rescaling spoils equal noise and
%                    tends to raise K; FA_SBIC handles mixed units without it.
%     Xtype          'data' (default), 'covariance' (whole or one triangle, or a
%                    correlation matrix) or 'eigenvalues' (of such a matrix).
%     Nobs           The number of observations behind a covariance or eigenvalues.
%     Frequency      A whole count for each row. These are not sampling weights.
%     Weights        A positive sampling weight for each row, on any scale. The
%                    rows then count as Kish's effective number, which is INFO.N.
%     Prior          A positive weight for each entry of SCORES, or for each row.
%     Missing        'em' (default) uses every observed value; 'drop' uses the
%                    complete rows; 'error' refuses NaN.
%     RankDeficient  For dependent columns: 'auto' (default), 'derived', 'drop',
%                    'project', 'noisefree' or 'error'.
%     Robust         true or 'auto' makes wild cells missing, and weights the rows
%                    as a multivariate t. Default: false, as for the next two.
%     Serial         true or 'auto' filters rows in time order to white noise.
%     Ordinal        true, 'auto' or column numbers: those columns are ordered
%                    categories of latent normal variables.
%     Check          true (default) warns if the data break the model, and K is
%                    probably wrong.
%     Delta          Unequal noise stays above Delta times the column's variance.
%                    Default: 1e-6. It does not bound isotropic noise.
%     Starts         A cap on the starts that one model is searched from. Default:
%                    as many as keep finding better optima.
%     Prune          true (default) does not fit models that are sure to lose.
%     Names          A name for each column, for messages, summaries and plots.
%     Verbose        Show a progress bar. Default: after two seconds, on a terminal.
%
%   Results:
%     K       The components of the model with the highest posterior probability.
%     SCORES  The sBIC, with a row for each of k = 0, 1, ... and a column for each
%             noise structure. Higher is better; NaN means not fitted.
%     INFO    A struct for PPCA_FIT, PPCA_SUMMARY and PPCA_PLOT:
%       k, noise                    The winner, and its column of SCORES.
%       noise_names, groups         Each structure's name and group numbers.
%       scores, loglik, bic, posterior, saturated, converged, heywood
%                                   Tables shaped like SCORES.
%       eigenvalues                 Of the covariance with divisor n, descending.
%       n, p, columns               Rows analysed, columns given, columns used.
%       rank, resolved              The rank, and what was done if it was low.
%       swapped, incomplete         Whether the data were wide, or needed EM.
%       prepared, names             What Robust, Serial and Ordinal did; the names.
%
%   Example:
%     X = ppca_dataset('wine');
%     [k, scores, info] = ppca_sbic(X);
%     ppca_summary(info)
%
%   See also FA_SBIC, PPCA_CHOOSE, PPCA_FIT, PPCA_COMPARE, PPCA_SUMMARY, PPCA_PLOT.

  if nargin == 1 && nargout < 3 && isnumeric(X)
    % On a small matrix, each further call would cost as much as the arithmetic.
    [k, scores] = call_core('ppca_sbic', 'select', [], X);
    return
  end
  check_count('ppca_sbic', nargin, 1, Inf, 'X, ...');
  options = options_parse('ppca_sbic', varargin);
  if nargout < 3
    [k, scores] = result_select('ppca_sbic', X, options);
  else
    [k, scores, info] = result_select('ppca_sbic', X, options);
  end
end

%!demo
%! [~, ~, info] = ppca_sbic(ppca_dataset('wine'));
%! ppca_summary(info)
%! ppca_plot(info);
