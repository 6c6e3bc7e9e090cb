function [scores, posterior] = sbic_solve(loglik, lambda, n, varargin)
%SBIC_SOLVE The singular BIC for models of your own.
%   [SCORES, POSTERIOR] = SBIC_SOLVE(LOGLIK, LAMBDA, N)
%   [SCORES, POSTERIOR] = SBIC_SOLVE(LOGLIK, LAMBDA, N, NAME, VALUE, ...)
%
%   LOGLIK(i) is the maximised log-likelihood of model i on N observations.
%   Row i of LAMBDA has its learning coefficients: column j applies if the data
%   came from model j. Write NaN where model i does not contain model j; that
%   pattern must be a partial order, but need not be sorted. SCORES and POSTERIOR
%   are shaped like LOGLIK.
%
%   Options:
%     Multiplicity  Shaped like LAMBDA. Default: ones.
%     Prior         A positive weight for each model. Default: uniform.
%
%   Example:
%     lambda = ppca_learning_coefficient(3, (0:2)', 0:2);
%     [scores, posterior] = sbic_solve([-460; -431; -430], lambda, 100)
%
%   See also PPCA_LEARNING_COEFFICIENT, PPCA_SBIC.

  caller = 'sbic_solve';
  check_count(caller, nargin, 3, Inf, 'loglik, lambda, n, ...');
  loglik = check_numeric(caller, loglik, 'loglik');
  lambda = check_numeric(caller, lambda, 'lambda');
  n = check_value(caller, n, 'n', 'between', [1 Inf]);
  options = options_parse(caller, varargin);
  count = numel(loglik);
  if count == 0 || ~isvector(loglik)
    fail(caller, 'size', 'loglik must be a vector with an entry for each model.');
  elseif ~isequal(size(lambda), [count count])
    fail(caller, 'size', 'lambda must be %d x %d, with a row and a column for each model.', count, count);
  elseif isfield(options, 'Multiplicity') && ~isequal(size(options.Multiplicity), [count count])
    fail(caller, 'size', '''Multiplicity'' must be %d x %d, like lambda.', count, count);
  end
  [scores, posterior] = call_core(caller, 'solve', options, loglik, lambda, n);
  scores = reshape(scores, size(loglik));
  posterior = reshape(posterior, size(loglik));
end
