function out = aligned(actual, expected)
%ALIGNED The columns of ACTUAL in the order, and with the signs, that best match EXPECTED.
  out = zeros(size(expected));
  candidates = [actual, -actual];
  for j = 1:size(expected, 2)
    [~, best] = min(sum((candidates - expected(:, j)) .^ 2, 1));
    out(:, j) = candidates(:, best);
  end
end
