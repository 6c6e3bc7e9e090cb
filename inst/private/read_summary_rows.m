function summary = read_summary_rows(cells, numeric, data)
%READ_SUMMARY_ROWS Those at the end of the DATA rows that hold totals or means of the others.
%   They are known by their label, or by being the sums of the NUMERIC columns.
  kinds = read_cell_kinds();
  most = 12;
  tail = data(max(end - most + 1, 2):end);
  [labelled, column] = max(cells.grid(tail, :) == kinds.word, [], 2);
  labels = read_cell_texts(cells, tail, column);
  labels(~labelled) = {''};
  sure = text_matches(labels, ['^((grand |column )?(totals?|sums?|means?)|average|avg|median|' ...
                               'std\.? ?(dev\w*)?|stdev|standard deviation|variance|summe|gesamt|' ...
                               'mittelwert|moyenne|somme|totale|totaal|suma|promedio)[.:]?$']);
  % These are also names of people or groups, so they only count after one of the others.
  possible = sure | text_matches(labels, '^(n|count|sd|se|min|max|minimum|maximum|range)[.:]?$');
  run = (1:numel(tail)).' > max([0; find(~possible, 1, 'last')]);
  summary = tail(cumsum(sure & run) > 0);
  if isempty(summary) && is_total(cells, find(numeric), data)
    summary = data(end);
  end
end

function total = is_total(cells, columns, data)
  kinds = read_cell_kinds();
  [least_rows, least_columns, enough_columns] = deal(6, 3, 8);
  total = numel(data) >= least_rows;
  if total
    columns = columns(cells.grid(data(end), columns) >= kinds.whole);
    total = numel(columns) >= least_columns;
  end
  for column = columns(1:total * min(end, enough_columns))
    rows = data(cells.count(data) >= column);
    values = cells.value(cells.offset(rows) + column);
    values = values(~isnan(values));
    % A spreadsheet adds up more digits than it shows.
    total = nnz(values) > 2 && abs(sum(values(1:end - 1)) - values(end)) < 1e-3 * abs(values(end));
    if ~total
      return
    end
  end
end
