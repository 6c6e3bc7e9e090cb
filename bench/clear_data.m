function X = clear_data(n, p, k, noise)
%CLEAR_DATA Seeded rows with K components that any sound method finds.
  randn('state', 1);
  X = randn(n, k) * randn(k, p) + randn(n, p) .* noise;
end
