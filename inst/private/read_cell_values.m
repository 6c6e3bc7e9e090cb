function [values, kind] = read_cell_values(text, before, after, unit)
%READ_CELL_VALUES The number in each cell of a TEXT, or NaN, and the cell's code in READ_CELL_KINDS.
%   Cell i lies between the positions BEFORE(i) and AFTER(i). UNIT may stand beside a number.
%   Cells that differ only in their digits have one shape. A table has few shapes, so the grammar
%   is asked once for each, and all cells of a shape are converted together.
  kinds = read_cell_kinds();
  values = NaN(numel(before), 1);
  kind = repmat(kinds.word, numel(before), 1);
  [shapes, members, characters] = group_by_shape(text, double(before(:)), double(after(:)));
  forms = read_cell_forms(shapes, unit);
  for code = reshape(unique(forms.kind), 1, [])
    kind(vertcat(members{forms.kind == code})) = code;
  end
  for s = find(forms.kind >= kinds.whole).'
    digits = characters{s}(:, shapes{s} == '0');
    sizes = read_decimals(digits, forms.decimals(s), forms.exponent_digits(s), forms.exponent_sign(s));
    values(members{s}) = forms.sign(s) * sizes;
    if forms.kind(s) >= kinds.maybe_point
      % No number starts with a group of 0 thousands.
      kind(members{s}(digits(:, 1) == '0')) = forms.kind(s) - (kinds.maybe_point - kinds.point);
    end
  end
end

function [shapes, members, characters] = group_by_shape(text, before, after)
  longest_number = 400;  % realmax has 309 digits
  widths = uint16(min(after - before - 1, longest_number + 1));
  present = false(1, longest_number + 2);
  present(widths + 1) = true;
  [shapes, members, characters] = deal(cell(0, 1));
  for width = find(present(1:end - 1)) - 1
    at = find(widths == uint16(width));
    block = cell_rows(text, before(at), width);
    % Integers saturate, so that all digits get one key, and each other character its own.
    codes = uint16(block);
    [order, counts] = sort_into_runs(min(codes, uint16('0')) + (codes - uint16('9')));
    examples = block(order(cumsum(counts)), :);
    examples(examples >= '0' & examples <= '9') = '0';
    shapes = [shapes; num2cell(examples, 2)];
    members = [members; mat2cell(at(order), counts, 1)];
    characters = [characters; mat2cell(block(order, :), counts, width)];
  end
end

function block = cell_rows(text, before, width)
  % A row of WIDTH characters for each cell.
  many = 2000;  % from here on, one index into shifted texts is quicker than a matrix of indices
  if numel(before) < many || width == 0
    block = reshape(text(before + (1:width)), numel(before), width);
    return
  end
  [low, high] = deal(min(before), max(before));
  index = before - (low - 1);
  block = '';
  for j = width:-1:1
    shifted = text(low + j:high + j);
    block(1:numel(index), j) = shifted(index);
  end
end

function [order, counts] = sort_into_runs(rows)
  % The order that brings equal rows together, and how many there are of each.
  varying = rows(:, min(rows, [], 1) < max(rows, [], 1));
  if isempty(varying)
    [order, counts] = deal((1:size(rows, 1)).', size(rows, 1));
    return
  end
  [sorted, order] = sortrows(varying);
  counts = diff([0; find(any(sorted(1:end - 1, :) ~= sorted(2:end, :), 2)); numel(order)]);
end
