function X = simple_structure(n, p, k, seed)
%SIMPLE_STRUCTURE Seeded rows of unit variance, in which each column loads 0.7 on one of K factors in turn.
  randn('state', seed);
  rand('state', seed);
  X = randn(n, k) * (0.7 * (mod(0:p - 1, k) == (0:k - 1).')) + sqrt(0.51) * randn(n, p);
end
