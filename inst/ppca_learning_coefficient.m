function [lambda, m] = ppca_learning_coefficient(varargin)
%PPCA_LEARNING_COEFFICIENT Learning coefficients of PPCA and partitioned-noise models.
%   [LAMBDA, M] = PPCA_LEARNING_COEFFICIENT(P, K, R)
%   [LAMBDA, M] = PPCA_LEARNING_COEFFICIENT(P, K, R, S)
%
%   For a zero-mean model of P variables with K components and S noise variances
%   (default 1; P for factor analysis), when the truth has R components:
%
%       LAMBDA = (P*K + R*(P - K + 1) + 2*S) / 4,   with multiplicity M = 1
%
%   (Drton, McCormack and Windisch). Both are NaN where R > K. The arguments
%   broadcast. For a saturated model LAMBDA is an upper bound. Estimating the
%   mean would add P/2.
%
%   Example:
%     lambda = ppca_learning_coefficient(5, (0:4)', 0:4)
%
%   See also SBIC_SOLVE, PPCA_SBIC.

  caller = 'ppca_learning_coefficient';
  check_count(caller, nargin, 3, 4, 'p, k, r, s');
  names = {'p', 'k', 'r', 's'};
  least = [1 0 0 1];
  values = [varargin, {1}];
  shape = 0;
  for i = 1:4
    value = check_numeric(caller, values{i}, names{i});
    if ~all(isfinite(value(:)) & value(:) == floor(value(:)) & value(:) >= least(i))
      fail(caller, 'option', '%s must hold whole numbers of at least %d.', names{i}, least(i));
    end
    try
      shape = shape + zeros(size(value));
    catch
      fail(caller, 'size', 'the size of %s does not broadcast with the arguments before it.', names{i});
    end
    values{i} = value;
  end
  [p, k, r, s] = deal(values{1} + shape, values{2} + shape, values{3} + shape, values{4} + shape);
  if any(k(:) > p(:) | s(:) > p(:))
    fail(caller, 'option', 'k and s cannot exceed p.');
  end
  lambda = reshape(call_core(caller, 'coefficient', [], p, k, r, s), size(shape));
  m = 1 + 0 * lambda;
end
