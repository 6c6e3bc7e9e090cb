function cells = read_units(cells)
%READ_UNITS Read the columns in which most numbers have the same unit beside them, as 12% or $5.
%   Their cells become numbers, and CELLS.units has each column's unit, or ''.
  kinds = read_cell_kinds();
  cells.units = repmat({''}, 1, size(cells.grid, 2));
  is_word = cells.grid == kinds.word;
  words = read_count_true(is_word, 1);
  columns = find(words > 1);
  if isempty(columns)
    return
  end
  numbers = read_count_true(cells.grid(:, columns) >= kinds.whole, 1);
  [columns, numbers] = deal(columns(words(columns) > numbers), numbers(words(columns) > numbers));
  % The unit is that of the middle word, which is neither a header nor a footnote.
  middles = arrayfun(@(c) middle_of(find(is_word(:, c))), columns);
  [units, currency] = read_unit_in(read_cell_texts(cells, middles, columns));
  for unit = reshape(setdiff(units, {''}), 1, [])
    alike = strcmp(units, unit{1}).';
    cells = read_in_unit(cells, columns(alike), numbers(alike), unit{1}, currency);
  end
end

function middle = middle_of(rows)
  middle = rows(floor(end / 2) + 1);
end

function cells = read_in_unit(cells, columns, numbers, unit, currency)
  kinds = read_cell_kinds();
  [rows, at] = find(cells.grid(:, columns) == kinds.word);
  column = reshape(columns(at), [], 1);
  index = cells.offset(rows) + column;
  [values, kind] = read_cell_values(cells.text, cells.bounds(index), cells.bounds(index + 1), unit);
  if text_matches({unit}, ['^(' currency ')$'])
    zero = find(kind == kinds.missing);
    zero = zero(text_matches(read_cell_texts(cells, rows(zero), column(zero)), '-'));
    [values(zero), kind(zero)] = deal(0, kinds.whole);
  end
  read = kind >= kinds.whole;
  % Classes such as 1a, 1b and 2a stay text, but a header or a stray word does not stand in the way.
  [gained, left] = deal(accumarray(at, double(read)), accumarray(at, double(~read)));
  accepted = gained > numbers(:) & left <= min(gained, 3 + gained / 10);
  read = read & accepted(at);
  cells.value(index(read)) = values(read);
  cells.grid(sub2ind(size(cells.grid), rows(read), column(read))) = kind(read);
  cells.units(columns(accepted)) = {unit};
end
