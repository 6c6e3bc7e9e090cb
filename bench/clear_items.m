function X = clear_items(n, p, k)
%CLEAR_ITEMS Seeded five-point items, each with a latent loading of 0.7 on one of K factors.
  randn('state', 1);
  Z = randn(n, k) * (0.7 * (mod(0:p - 1, k) == (0:k - 1).')) + sqrt(0.51) * randn(n, p);
  X = min(max(round(Z) + 3, 1), 5);
end
