function [stairs, margins] = read_triangle_layout(cells, header_line)
%READ_TRIANGLE_LAYOUT The STAIRS of READ_STAIRCASE and the MARGINS of READ_TRIANGLE_NAMES, or [] for both.
%   Zeros that fill the other half are no part of the steps, nor are reliabilities on the diagonal.
%   MARGINS.dropped is 'zeros' or 'reliabilities' then, and otherwise ''.
  [stairs, margins] = layout_without(cells, [], [], header_line, '');
  if isempty(stairs) || ~isequal(margins.has_diagonal, false)
    [rows, columns] = read_reliabilities(cells);
    if ~isempty(rows)
      [inner, inner_margins] = layout_without(cells, rows, columns, header_line, 'reliabilities');
      if ~isempty(inner) && is_on_diagonal(inner, rows, columns)
        [stairs, margins] = deal(inner, inner_margins);
        margins.has_diagonal = false;
      end
    end
  end
  if isempty(stairs)
    [rows, columns, count] = zero_half(cells);
    if count > 0
      [stairs, margins] = layout_without(cells, rows, columns, header_line, 'zeros');
      margins.has_diagonal = true;
      if ~isempty(stairs) && numel(stairs.rows) ~= count
        stairs = [];
      end
    end
  end
  if isempty(stairs)
    margins = [];
  end
end

function [stairs, margins] = layout_without(cells, rows, columns, header_line, dropped)
  kinds = read_cell_kinds();
  cells.grid(sub2ind(size(cells.grid), rows, columns)) = kinds.missing;
  stairs = read_staircase(cells, header_line);
  margins = [];
  if ~isempty(stairs)
    margins = read_triangle_names(cells, stairs);
    margins.dropped = dropped;
  end
end

function holds = is_on_diagonal(stairs, rows, columns)
  % Whether each of these cells is next to the end of a step, or in the row that has none.
  diagonal = stairs.first - 1;
  if stairs.is_lower
    diagonal = stairs.first + (1:numel(stairs.rows)).';
  end
  holds = all(ismember([rows, columns], [stairs.rows, diagonal], 'rows') | ismember(rows, stairs.bare));
end

function [rows, columns, count] = zero_half(cells)
  % The cells on one side of the diagonal of a square of COUNT rows, if they alone are all 0.
  kinds = read_cell_kinds();
  is_number = cells.grid >= kinds.whole;
  counts = read_count_true(is_number, 2);
  full = find(counts >= max(max(counts) - 1, 3));
  % The square may have a row of numbers above it, and a column of them before it.
  most = min(numel(full), max(counts));
  for count = most:-1:max(most - 1, 3)
    square = full(end - count + 1:end);
    if all(counts(square) >= count)
      [places, ~] = find(is_number(square, :).');
      places = reshape(places(cumsum(counts(square)).' + (1 - count:0).'), count, count).';
      is_zero = cells.value(cells.offset(square) + places) == 0;
      above = triu(true(count), 1);
      is_padding = [all(is_zero(above)), all(is_zero(above.'))];
      if nnz(is_padding) == 1
        half = (above & is_padding(1)) | (above.' & is_padding(2));
        [at, ~] = find(half);
        [rows, columns] = deal(square(at), places(half));
        return
      end
    end
  end
  [rows, columns, count] = deal([], [], 0);
end
