% The learning coefficients and the general recursion.

%!shared chain
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! chain = ppca_learning_coefficient(3, (0:2)', 0:2);

%!test % the theorem, with broadcasting
%! assert(ppca_learning_coefficient(2, 1, [0 1]), [1 1.5]);
%! [lambda, m] = ppca_learning_coefficient(int8(100), [2; 3], [2 3], 100);
%! assert({lambda, m}, {[149.5 NaN; 174 198.5], [1 NaN; 1 1]});
%! assert(size(ppca_learning_coefficient(5, zeros(0, 3), 0)), [0 3]);

%!test % at r = k it is half the dimension
%! k = 0:6;
%! assert(ppca_learning_coefficient(20, k, k, 4), (20 * k - k .* (k - 1) / 2 + 4) / 2);

%!test
%! f = @ppca_learning_coefficient;
%! expect_error('usage', 'p, k, r, s', f, 3, 1);
%! expect_error('type', 'k must', f, 3, 'a', 0);
%! expect_error('size', 'broadcast', f, 3, [1 2], [0 0 0]);
%! expect_error('option', 'r must', f, 3, 1, 0.5);
%! expect_error('option', 'exceed', f, 3, 4, 0);

%!test % the fixed-point identity on random partial orders, up to n = 1e9
%! rand('state', 1);
%! randn('state', 1);
%! for trial = 1:150
%!   count = randi(12);
%!   n = round(10 ^ (0.5 + 8.5 * (trial / 150)));
%!   below = (tril(rand(count) < 0.35) + eye(count)) ^ count > 0;
%!   order = randperm(count);
%!   lambda = 30 * rand(count) ./ below(order, order);
%!   lambda(isinf(lambda)) = NaN;
%!   m = randi(3, count);
%!   prior = exp(3 * randn(count, 1));
%!   loglik = -n + randn(count, 1) * n ^ rand();
%!   [scores, posterior] = sbic_solve(loglik, lambda, n, 'Multiplicity', m, 'Prior', prior);
%!   assert(fixed_point_error(scores, loglik, lambda * log(n) - (m - 1) * log(log(n)), prior) < 1e-12);
%!   assert(posterior, prior .* exp(scores - max(scores)) / sum(prior .* exp(scores - max(scores))), 1e-5);
%! end

%!test % the printed quadratic, where it does not cancel
%! P = exp([-1; 0.5]) ./ 10 .^ [1 NaN; 1.5 2];
%! b = P(1, 1) - P(2, 2);
%! assert(sbic_solve([-1 0.5], [1 NaN; 1.5 2], 10), log([P(1, 1), (sqrt(b ^ 2 + 4 * P(2, 1) * P(1, 1)) - b) / 2]), 1e-13);

%!test % and where it does
%! assert(sbic_solve([0; 0], [1 NaN; 300 400], 1e9), -[1; 300] * log(1e9), -1e-14);

%!test
%! f = @sbic_solve;
%! expect_error('option', 'lie in each other', f, [0 0], ones(2), 10);
%! expect_error('option', 'lambda\(3, 1\) needs', f, [0 0 0], [1 NaN NaN; 1 2 NaN; NaN 2 3], 10);
%! expect_error('option', 'itself', f, 0, NaN, 10);
%! expect_error('option', 'negative', f, 0, -1, 10);
%! expect_error('option', 'multiplicity', f, 0, 1, 10, 'Multiplicity', 0);
%! expect_error('option', 'prior weight of model 2', f, [0 0 0], chain, 10, 'Prior', [1 0 1]);
%! expect_error('option', '''n''', f, [0 0 0], chain, 1);
%! expect_error('missing', 'model 2', f, [0 NaN 0], chain, 10);
%! expect_error('nonfinite', 'model 3', f, [0 0 Inf], chain, 10);
%! expect_error('nonfinite', 'lambda', f, 0, Inf, 10);
%! expect_error('size', '2 x 2', f, [0 0], chain, 10);
%! expect_error('size', 'Prior', f, [0 0 0], chain, 10, 'Prior', [1 1]);
%! expect_error('size', 'Multiplicity', f, [0 0 0], chain, 10, 'Multiplicity', 1);
%! expect_error('size', 'loglik', f, [], [], 10);
