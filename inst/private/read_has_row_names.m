function holds = read_has_row_names(cells, rows)
%READ_HAS_ROW_NAMES Whether the first column of these ROWS looks like R's row names or pandas' index.
%   Those are words, or in quotes, or whole numbers that rise.
  kinds = read_cell_kinds();
  index = cells.offset(rows) + 1;
  kind = cells.grid(rows, 1);
  is_quoted = cells.text(cells.bounds(index) + 1) == '"';
  next_is_quoted = cells.text(min(cells.bounds(index + 1) + 1, end)) == '"';
  holds = mean(kind == kinds.word) > 0.5 || (all(is_quoted) && ~all(next_is_quoted)) || ...
          (numel(rows) > 1 && all(kind == kinds.whole) && all(diff(cells.value(index)) > 0));
end
