function rows = result_strongest(model, k, most)
%RESULT_STRONGEST The columns used, or the MOST of them that lead the first K components in turn.
  rows = model.columns;
  if numel(rows) <= most
    return
  elseif k == 0
    rows = rows(1:most);
    return
  end
  [~, order] = sort(abs(model.loadings(rows, 1:k)), 1, 'descend');
  leaders = unique(reshape(order(1:most, :).', 1, []), 'stable');
  rows = rows(sort(leaders(1:most)));
end
