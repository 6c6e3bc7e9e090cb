function cases = growth_cases()
%GROWTH_CASES Rows of {name, maker of X at scale 1 or 10, bound on the ratio of times}. Each k is 5.
  dense = @(n, p) clear_data(n, p, 5, 1);
  cases = {
    'dense, 1e6 -> 1e7 x 20',            @(s) dense(1e6 * s, 20),               12
    'dense, 1e5 x 50 -> 500',            @(s) dense(1e5, 50 * s),               Inf
    'wide, 200 x 5e4 -> 5e5',            @(s) dense(200, 5e4 * s),              Inf
    '5% missing, 2e4 -> 2e5 x 20',       @(s) gaps(dense(2e4 * s, 20)),         12
    'sparse (2%), 5e5 -> 5e6 x 100',     @(s) thin(5e5 * s),                    12
    'sparse with gaps, 2e4 -> 2e5 x 20', @(s) sparse(gaps(dense(2e4 * s, 20))), 12
  };
end

function X = gaps(X)
  rand('state', 1);
  X(rand(size(X)) < 0.05) = NaN;
end

function X = thin(n)
  % Five rare factors, each on a block of columns, and isotropic noise that is as rare.
  rand('state', 1);
  randn('state', 1);
  cells = @(p, share) sparse(randi(n, n * p * share, 1), randi(p, n * p * share, 1), ...
                             sign(randn(n * p * share, 1)), n, p);
  X = cells(5, 0.01) * kron(speye(5), ones(1, 20)) + cells(100, 0.01);
end
