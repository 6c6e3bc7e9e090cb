function [R, thresholds] = ppca_polychoric(X, varargin)
%PPCA_POLYCHORIC Polychoric, tetrachoric and polyserial correlations.
%   R = PPCA_POLYCHORIC(X)
%   [R, THRESHOLDS] = PPCA_POLYCHORIC(X, NAME, VALUE, ...)
%
%   Takes each ordinal column of X for a latent normal variable that was cut into
%   categories, and estimates the latent correlations by two-step maximum
%   likelihood: thresholds from each column's margin, then each correlation from
%   the rows that show both columns. A pair of ordinal columns gets a polychoric
%   correlation (tetrachoric if both have two values), a mixed pair a polyserial
%   one, and a continuous pair Pearson's.
%
%   Options:
%     Ordinal    'auto' takes the columns of at most 11 whole or evenly spaced
%                values. True takes all, and a vector lists them; these may have
%                up to 101 values.
%     Frequency  A whole count for each row, as for the cells of a table.
%     Weights    A positive sampling weight for each row.
%     Missing    'drop' uses the complete rows, and 'error' refuses NaN.
%     Names, Verbose
%                As for PPCA_SBIC.
%
%   R is as estimated. Empty cells are not corrected for, so a correlation can be
%   1 or -1, and a warning says if R is indefinite. One that the data cannot give
%   is NaN, with a warning. THRESHOLDS{J} has the rising cut points of column J on
%   the standard normal scale, and is empty unless that column is ordinal.
%
%   Codes such as 9 or -1 that stand apart from a scale, and means that were filled
%   in, are taken as missing, with a warning. Another warning says if answers seem
%   to be skipped according to other answers, which biases R.
%
%   R is noisier than Pearson's correlations of as many rows, so do not count its
%   factors. Pass X itself to PPCA_CHOOSE, or to PPCA_FIT with 'Ordinal'.
%
%   Example:
%     X = ppca_dataset('bfi');
%     [R, thresholds] = ppca_polychoric(X(:, 1:5))
%
%   See also PPCA_CHOOSE, PPCA_FIT.

  caller = 'ppca_polychoric';
  check_count(caller, nargin, 1, Inf, 'X, ...');
  if isstruct(X)
    fail(caller, 'type', 'X must be the rows themselves. Moments do not keep the categories.');
  end
  [X, options] = input_named(caller, X, options_parse(caller, varargin));
  [R, thresholds] = call_core(caller, 'polychoric', options, X);
end
