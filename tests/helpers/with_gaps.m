function X = with_gaps(X, share, seed)
%WITH_GAPS Make a seeded random share of the cells NaN.
  rand('state', seed);
  X(rand(size(X)) < share) = NaN;
end
