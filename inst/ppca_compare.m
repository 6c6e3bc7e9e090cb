function result = ppca_compare(X, varargin)
%PPCA_COMPARE The singular BIC beside other criteria for the number of components.
%   PPCA_COMPARE(X, ...)           prints the choices
%   RESULT = PPCA_COMPARE(X, NAME, VALUE, ...)
%
%   The options are those of PPCA_SBIC, but for Check and Weights, and:
%     Methods    A cell array of the names below. Default: all that apply, and
%                would not take more than some seconds.
%     Runs       Of 'parallel' (200) and 'nest'.
%     Seed       Of those two (0). Your random state is not touched.
%     Shape, Precision
%                a and phi of the normal-gamma prior, which 'ng' needs.
%
%   Methods:
%     'sbic', 'bic', 'aic'  For any noise structure, and with missing values.
%     'minka'     Minka's Laplace approximation, as in scikit-learn.
%     'pesel'     Sobczyk, Bogdan and Josse's criterion; on X' for wide data.
%     'gcv'       Josse and Husson's cross-validation. Smaller is better.
%     'parallel'  Horn's parallel analysis. Score j is correlation eigenvalue j
%                 less its 95th percentile under independence.
%     'ng'        Bouveyron, Latouche and Mattei's normal-gamma evidence.
%     'choose'    PPCA_CHOOSE, with its own defaults; it takes missing values.
%                 Score j is the margin of factor j.
%     'ekc'       Braeken and van Assen's empirical Kaiser criterion.
%     'map'       Velicer's minimum average partial. Smaller is better.
%     'nest'      Achim's next eigenvalue sufficiency test. It is slow, and by
%                 default is run on at most 50 columns.
%     'onatski'   Onatski's eigenvalue differences, for up to 20 factors. It
%                 needs 7 columns.
%   For 'ekc', 'nest' and 'onatski', as for 'parallel', score j is the margin of
%   correlation eigenvalue j. On wide data 'map' and 'nest' run only when named.
%   With missing values, these five use the correlations that EM estimates; or,
%   with under ten rows to a column, those of columns filled with their means.
%
%   RESULT.K.(METHOD) is a method's choice, and RESULT.SCORES.(METHOD) has its
%   scores for k = 0, 1, ... RESULT.SELECTION is the INFO of PPCA_SBIC.
%   RESULT.NOTE says which correlations were used, and which methods were left out.
%
%   Example:
%     ppca_compare(ppca_dataset('holzinger'))
%
%   See also PPCA_SBIC, PPCA_SIMULATE, PPCA_SUMMARY, PPCA_PLOT.

  caller = 'ppca_compare';
  check_count(caller, nargin, 1, Inf, 'X, ...');
  [X, given] = input_named(caller, X, options_parse(caller, varargin));
  [options, noise_names] = options_for_core(caller, X, given);
  comparison = call_core(caller, 'compare', options, X);
  comparison.selection = result_selection(comparison.selection, noise_names, given);
  comparison.names = comparison.selection.names;
  comparison.prepared = comparison.selection.prepared;
  if nargout > 0
    result = comparison;
  else
    ppca_summary(comparison);
  end
end

%!demo
%! result = ppca_compare(ppca_dataset('wine'));
%! ppca_summary(result)
%! ppca_plot(result);
