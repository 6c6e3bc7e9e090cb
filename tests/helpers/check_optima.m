function [hits, count] = check_optima(name, delta)
%CHECK_OPTIMA Require no factor fit below factanal's, and count those at the best known optimum.
  [X, options] = test_data(name);
  expected = reference(['fa_' name]);
  count = size(expected, 1);
  info = selection_of(@ppca_sbic, X, options{:}, 'Noise', 'diagonal', 'Prune', false, ...
                      'Delta', delta, 'MaxComponents', count - 1);
  assert(all(info.converged));
  assert(~any(info.loglik < expected(:, 2) - 1e-3));
  assert(all(diff(info.loglik) >= 0));
  hits = nnz(info.loglik >= expected(:, 3 + (delta < 0.005)) - 0.01);
end
