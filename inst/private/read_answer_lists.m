function [cells, lists] = read_answer_lists(cells, rows, decimal)
%READ_ANSWER_LISTS The columns in which 1,3 is two answers to a question, and no decimal number.
%   In these ROWS of CELLS such lists become words. A DECIMAL mark that the user gave settles it.
  kinds = read_cell_kinds();
  lists = zeros(1, 0);
  if ~isempty(decimal) || ~any(cells.grid(:) == kinds.comma)
    return
  end
  grid = cells.grid(rows, :);
  has_kind = @(kind) any(grid == kind, 1);
  columns = find(has_kind(kinds.comma));
  texts = @(column, kind) read_cell_texts(cells, rows(find(grid(:, column) == kind, 200)), column);

  % Three answers in one cell leave no doubt.
  wordy = columns(any(grid(:, columns) == kinds.word, 1));
  sure = wordy(arrayfun(@(column) any(text_matches(texts(column, kinds.word), '^\d\d?(,\d\d?){2,}$')) && ...
                                  all(text_matches(texts(column, kinds.comma), '^\d\d?,(0|[1-9]\d?)$')), wordy));
  % Pairs count only if every number with a comma is one, and semicolons do not speak for decimals.
  rest = setdiff(columns, sure);
  are_pairs = cells.delimiter ~= ';' && any(any(grid >= kinds.whole, 1) & ~has_kind(kinds.comma));
  for column = rest(:).'
    are_pairs = are_pairs && are_rising_pairs(texts(column, kinds.comma), any(grid(:, column) == kinds.point));
  end
  are_pairs = are_pairs && (any(has_kind(kinds.point)) || any(any(grid(:, rest) == kinds.whole)));
  lists = reshape(sort([sure(:); reshape(rest(1:end * are_pairs), [], 1)]), 1, []);
  listed = grid(:, lists);
  listed(listed == kinds.comma) = kinds.word;
  cells.grid(rows, lists) = listed;
end

function rising = are_rising_pairs(texts, has_points)
  % Survey sites list the answers in order. Halves and quarters are more likely numbers.
  rising = ~has_points && all(text_matches(texts, '^[1-9]\d?,[1-9]\d?$')) && ~all(text_matches(texts, ',[27]?5$'));
  if rising
    pairs = sscanf(sprintf('%s ', texts{:}), '%d,%d', [2, Inf]);
    rising = all(pairs(1, :) < pairs(2, :));
  end
end
