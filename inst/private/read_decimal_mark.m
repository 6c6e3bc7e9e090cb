function decimal = read_decimal_mark(cells, rows, columns)
%READ_DECIMAL_MARK The decimal mark of a table, from the numbers that can be read in only one way.
%   A file that leaves it open is refused, if that matters to COLUMNS.read.
  kinds = read_cell_kinds();
  rare = 0.1;  % up to this share, numbers with the other mark are slips, and are reported as unread
  decimal = '.';
  % The other columns are asked only if those to be read do not tell.
  for asked = {columns.read, columns.numeric}
    grid = cells.grid(rows, asked{1});
    [points, commas] = deal(nnz(grid == kinds.point), nnz(grid == kinds.comma));
    if points + commas > 0 || isequal(columns.read, columns.numeric)
      break
    end
  end
  example = @(kind) first_cell(cells, rows, asked{1}, kind);
  is_mixed = min(points, commas) > max(rare * max(points, commas), 1) || (points == commas && points > 0);
  if is_mixed && any(any(cells.grid(rows, columns.read) > kinds.whole))
    [line, text] = example(kinds.comma);
    [other_line, other_text] = example(kinds.point);
    read_refuse(cells.file, line, ['has %s with a decimal comma, but line %d has %s with a point. ' ...
                                   'Give ''Decimal'', and the others become NaN.'], ...
                text, other_line, other_text);
  elseif commas > points
    decimal = ',';
  elseif points == 0
    refuse_if_ambiguous(cells, rows, columns.read);
  end
end

function refuse_if_ambiguous(cells, rows, columns)
  % 1.234 is taken at face value, except between semicolons, which go with a decimal comma, and in
  % a column that goes from 950 to 1.234.
  kinds = read_cell_kinds();
  [line, text] = first_cell(cells, rows, columns, kinds.maybe_comma);
  if isempty(line) && cells.delimiter ~= ','
    dotted = columns(any(cells.grid(rows, columns) == kinds.maybe_point, 1));
    if cells.delimiter ~= ';' || max(cells.count) == 1
      dotted = dotted(arrayfun(@(column) has_hundreds(cells, rows, column), dotted));
    end
    [line, text] = first_cell(cells, rows, dotted, kinds.maybe_point);
  end
  if ~isempty(line)
    read_refuse(cells.file, line, ['has %s, where the mark may stand before decimals or between ' ...
                                   'thousands. Give ''Decimal'' as ''.'' or '',''.'], text);
  end
end

function has = has_hundreds(cells, rows, column)
  kinds = read_cell_kinds();
  whole = rows(cells.grid(rows, column) == kinds.whole);
  has = any(abs(cells.value(cells.offset(whole) + column)) >= 100);
end

function [line, text] = first_cell(cells, rows, columns, kind)
  found = cells.grid(rows, columns) == kind;
  row = find(any(found, 2), 1);
  line = cells.line(rows(row));
  text = char(read_cell_texts(cells, rows(row), columns(find(found(row, :), 1))));
end
