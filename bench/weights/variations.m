function parts = variations(known)
%VARIATIONS A real data set, and then random parts of it that should have the same k.
  X = known.X;
  [n, p] = size(X);
  parts = {X};
  some = @(count, total) sort(randperm(total, count));
  if strcmp(known.kind, 'items')
    for rows = [300 700]
      if rows > 2 * p && 1.3 * rows < n
        parts{end + 1} = X(some(rows, n), :);
      end
    end
    for draw = 1:2 * (p >= 7 * known.k)
      parts{end + 1} = X(:, some(floor(0.75 * p), p));
    end
  elseif strcmp(known.kind, 'physical')
    if p > 60
      parts{end + 1} = X(:, 2:3:end);
    end
    if n > 60
      parts{end + 1} = X(2:3:end, :);
    end
    sd = cellfun(@(x) std([x(~isnan(x)); zeros(all(isnan(x)), 1)]), num2cell(X, 1));
    parts{end + 1} = X + 0.02 * mean(sd) * randn(n, p);
  end
end
