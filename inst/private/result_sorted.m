function columns = result_sorted(result, cutoff)
%RESULT_SORTED The columns of a model or bootstrap, by the factor that each loads most on.
%   The strongest come first, and those with no loading of CUTOFF or more come last.
  columns = result.columns;
  if result.k == 0
    return
  end
  sizes = abs(result.loadings(columns, :));
  [largest, factor] = max(sizes, [], 2);
  if strcmp(result.rotate, 'bifactor') && result.k > 1
    % Every column loads on the general factor, so the group factors tell them apart.
    [on_group, group] = max(sizes(:, 2:end), [], 2);
    grouped = on_group >= cutoff;
    [largest(grouped), factor(grouped)] = deal(on_group(grouped), group(grouped) + 1);
  end
  factor(largest < cutoff) = Inf;
  [~, order] = sortrows([factor, -largest]);
  columns = columns(order);
end
