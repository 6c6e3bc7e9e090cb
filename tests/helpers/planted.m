function X = planted(n, p, k, seed, noise)
%PLANTED Seeded Gaussian rows with K clear components. NOISE has the columns' standard deviations.
  if nargin < 5
    noise = 1;
  end
  randn('state', seed);
  rand('state', seed);
  [directions, ~] = qr(randn(p, k), 0);
  X = (randn(n, k) .* linspace(2, 1.2, k)) * directions.' * sqrt(p) + randn(n, p) .* noise;
end
