function cells = read_accounting_zeros(cells, missing_codes)
%READ_ACCOUNTING_ZEROS Read as 0 the dash that a spreadsheet's accounting format shows for it.
%   That format pads each number with one space, and the dash with one before and one to three after.
%   Any other dash stays missing, as do all if '-' is among the MISSING_CODES.
  kinds = read_cell_kinds();
  if cells.delimiter == ' ' || any(strcmp('-', missing_codes))
    return
  end
  [rows, columns] = find(cells.grid == kinds.missing);
  [rows, columns] = deal(rows(:), columns(:));
  index = cells.offset(rows) + columns;
  is_dash = false(size(index));
  widths = cells.bounds(index + 1) - cells.bounds(index) - 1;
  for spelling = {' - ', ' -  ', ' -   ', '-   ', '" - "', '" -   "'}
    at = find(widths == numel(spelling{1}));
    for j = 1:numel(spelling{1})
      at = at(cells.text(cells.bounds(index(at)) + j) == spelling{1}(j));
    end
    is_dash(at) = true;
  end
  dashes = find(is_dash);
  candidates = reshape(unique(columns(dashes)), 1, []);
  [fits, shows] = arrayfun(@(column) has_format(cells, column, index(dashes(columns(dashes) == column))), candidates);
  if any(fits & shows)
    zero = dashes(ismember(columns(dashes), candidates(fits)));
    cells.value(index(zero)) = 0;
    cells.grid(sub2ind(size(cells.grid), rows(zero), columns(zero))) = kinds.whole;
  end
end

function [fits, shows] = has_format(cells, column, dashes)
  % Cells of one width are only aligned, and ' - ' may be a gap between padded separators.
  kinds = read_cell_kinds();
  enough = 100;
  numbers = as_written(cells, cells.offset(find(cells.grid(:, column) >= kinds.whole, enough, 'last')) + column);
  dash = as_written(cells, dashes(1));
  fits = isempty(numbers) || mean(text_matches(numbers, '(\S |\))"?$')) > 0.5;
  shows = any(cellfun('length', numbers) ~= numel(dash{1})) && ...
          (text_matches(dash, '-  ') || any(text_matches(numbers, '^"? .*(\d,\d{3}.* "|\)"?)$')));
end

function texts = as_written(cells, index)
  texts = arrayfun(@(i) cells.text(cells.bounds(i) + 1:cells.bounds(i + 1) - 1), index, 'UniformOutput', false);
end
