function [X, decimal, unread] = read_numbers(cells, rows, columns, options)
%READ_NUMBERS The matrix in these ROWS and COLUMNS.read of a file's cells, and its decimal mark.
%   UNREAD has a row and a column of X for each cell that is neither a number nor missing.
  kinds = read_cell_kinds();
  grid = cells.grid(rows, columns.read);
  decimal = options.Decimal;
  if strcmp(cells.encoding, 'workbook')
    % Its numbers come with a point, so a comma stands in a cell that the sheet itself holds as text.
    grid(grid == kinds.maybe_comma) = kinds.comma;
    if cells.takes_commas && (strcmp(decimal, ',') || any(cells.grid(:) == kinds.comma))
      grid(grid == kinds.comma) = kinds.point;
    end
    decimal = '.';
  elseif isempty(decimal)
    decimal = read_decimal_mark(cells, rows, columns);
  end
  [grouped, foreign] = deal(kinds.maybe_comma, kinds.comma);
  if decimal == ','
    [grouped, foreign] = deal(kinds.maybe_point, kinds.point);
  end

  X = gather_values(cells, rows, columns.read);
  thousands = find(grid == grouped);
  X(thousands) = round(1000 * X(thousands));
  [row, column] = find(grid == kinds.word | grid == foreign);
  unread = sortrows([row(:), column(:)]);
  X(sub2ind(size(X), unread(:, 1), unread(:, 2))) = NaN;
  for code = numeric_codes(options.MissingCodes, decimal)
    X(X == code) = NaN;
  end
end

function X = gather_values(cells, rows, columns)
  block = max(floor(2 ^ 16 / numel(columns)), 1);  % rows whose cells stay in the cache
  X = zeros(numel(rows), numel(columns));
  for from = 1:block:numel(rows)
    part = from:min(from + block - 1, numel(rows));
    count = cells.count(rows(part));
    index = cells.offset(rows(part)) + min(columns, count);
    values = reshape(cells.value(index), size(index));
    values(columns > count) = NaN;
    X(part, :) = values;
  end
end

function numbers = numeric_codes(codes, decimal)
  is_text = cellfun('isclass', codes, 'char');
  numbers = [cellfun(@double, codes(~is_text)), str2double(strrep(codes(is_text), decimal, '.'))];
  numbers = reshape(numbers(~isnan(numbers)), 1, []);
end
