function [k, info] = ppca_choose(X, varargin)
%PPCA_CHOOSE Choose the number of factors, with a probability, for data as they come.
%   K = PPCA_CHOOSE(X)
%   [K, INFO] = PPCA_CHOOSE(X, NAME, VALUE, ...)
%
%   X has a row for each observation and a column for each variable, with NaN
%   for a missing value. It may be of any real class, sparse, wider than it is
%   tall, a table, or a struct from PPCA_MOMENTS.
%
%   The sBIC assumes independent normal rows, and exactly k factors above the
%   noise. PPCA_CHOOSE does not. It allows for missing-value codes, outliers,
%   heavy tails, time series, coarse items, totals and repeated rows, and then
%   gives each number of factors a probability, which discounts the minor ones
%   that real data always have. It counts factors that columns share, and does
%   not depend on the columns' units or order. Unlike the sBIC's, its rule may
%   improve between releases.
%
%   Options (any unambiguous prefix, in any case; or one struct):
%     Robust         Wild cells become missing, and rows are weighted as a
%                    multivariate t: 'auto' (default), true or false.
%     Serial         Rows are in time order, and are filtered to white noise, or
%                    differenced if they are random walks: 'auto' (default), true or false.
%     Ordinal        Columns are ordered categories of latent normal variables:
%                    'auto' (default), true, false or their numbers. Codes such
%                    as 9 or -1 become missing, unless Robust is false.
%     MaxComponents  The largest candidate. Default: what the columns identify,
%                    up to 100.
%     Xtype          'data' (default) or 'covariance', which cannot be prepared.
%     Nobs           The number of observations behind a covariance.
%     Frequency      A whole count for each row, as if it were repeated.
%     Weights        A positive sampling weight for each row. The rows then count as
%                    Kish's effective number, and are not filtered.
%     Missing        'em' (default) uses every observed value; 'drop' uses the
%                    complete rows; 'error' refuses NaN.
%     Names          A name for each column.
%     Verbose        Show a progress bar. Default: after two seconds, on a terminal.
%
%   Results:
%     K     The most probable number of factors.
%     INFO  A struct for PPCA_FIT, PPCA_SUMMARY and PPCA_PLOT:
%       probability         Entry j + 1 is that of j factors.
%       plausible           The fewest values of k that hold 80% of it, the most
%                           probable first. PPCA_FIT(X, INFO, K) fits any of them.
%       k, detected         The clear factors, and all that stand above the noise.
%       close, rival        Whether K has under 70%, and the second most probable.
%       noise_free          Whether the data have exactly rank k.
%       eigenvalues, edges  The leading eigenvalues in units of the noise, and
%                           what noise alone would reach in their places.
%       excess              For each factor tried, how far it stands above that
%                           edge, in Tracy-Widom units.
%       margin              The probability of that many factors, less the largest
%                           of any other number.
%       terms               Those of the score in doc/choosing.md, for each k.
%       n, p, columns       Rows, columns given, and columns used.
%       missing, repeats    Cells that were NaN, and rows that were only copies.
%       fixed_sums          How many sums are the same in every row.
%       coarse              Columns like ordinal items that were left continuous.
%       prepared            What was done: wild (the row and column of each cell),
%                           nu (Inf for no weights), filter and ordinal.
%
%   Example:
%     [X, names] = ppca_dataset('bfi');
%     [k, info] = ppca_choose(X, 'Names', names);
%     ppca_summary(info)
%
%   See also PPCA_FIT, PPCA_SBIC, FA_SBIC, PPCA_SUMMARY, PPCA_PLOT.

  check_count('ppca_choose', nargin, 1, Inf, 'X, ...');
  [X, given] = input_named('ppca_choose', X, options_parse('ppca_choose', varargin));
  [k, info] = call_core('ppca_choose', 'choose', options_for_core('ppca_choose', X, given), X);
  info = result_label(info, given);
end

%!demo
%! [~, info] = ppca_choose(ppca_dataset('bfi'));
%! ppca_summary(info)
%! ppca_plot(info);
