function result = ppca_simulate(eigenvalues, n, varargin)
%PPCA_SIMULATE Estimate the success rate of each criterion by simulation.
%   RESULT = PPCA_SIMULATE(EIGENVALUES, N)
%   RESULT = PPCA_SIMULATE(EIGENVALUES, N, NAME, VALUE, ...)
%
%   Draws Gaussian samples of N rows from a population with these EIGENVALUES.
%   The true number is the count of those above the smallest. Use it to plan a
%   study: with this N, how often would these components be found?
%
%   Options:
%     Runs     The number of samples (1000).
%     Methods  Those of PPCA_COMPARE; default {'sbic', 'bic'}. Also 'ng1' and
%              'ng2', normal-gamma priors that are tuned to the population.
%              For the methods that work on correlations, each sample is turned
%              at random, so that its components reach all columns.
%     Shape, Precision
%              For 'ng'. All three normal-gamma methods see uncentred rows.
%     Seed     (0). The result does not depend on the number of threads, and your
%              random state is not touched.
%     Verbose  As for PPCA_SBIC.
%
%   RESULT.R is the true number. For each method, RESULT.K.(METHOD) has the
%   choice of each run, RESULT.CORRECT.(METHOD) the share that equal R, and
%   RESULT.DISTANCE.(METHOD) their mean absolute error.
%
%   Example:
%     result = ppca_simulate([3 2 ones(1, 8)], 100, 'Runs', 200);
%     ppca_summary(result)
%
%   See also PPCA_COMPARE, PPCA_SUMMARY, PPCA_PLOT.

  caller = 'ppca_simulate';
  check_count(caller, nargin, 2, Inf, 'eigenvalues, n, ...');
  eigenvalues = check_numeric(caller, eigenvalues, 'the eigenvalues');
  if ~isvector(eigenvalues)
    fail(caller, 'size', 'the eigenvalues must be a vector. For a covariance matrix, pass its eig.');
  end
  n = check_value(caller, n, 'n', 'whole', [2 flintmax]);
  result = call_core(caller, 'simulate', options_parse(caller, varargin), eigenvalues, n);
  result.n = n;
  result.eigenvalues = sort(eigenvalues(:), 'descend');
end

%!demo
%! result = ppca_simulate([4 3 2 ones(1, 7)], 80, 'Methods', {'sbic', 'bic', 'minka'});
%! ppca_summary(result)
%! ppca_plot(result);
