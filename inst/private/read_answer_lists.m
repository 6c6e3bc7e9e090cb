function [cells, lists, maybe_lists] = read_answer_lists(cells, rows, decimal)
%READ_ANSWER_LISTS The columns in which 1,3 is two answers to a question, and no decimal number.
%   In these ROWS of CELLS such lists become words. A DECIMAL mark that the user gave settles it.
%   MAYBE_LISTS are the columns that stay numbers, though nothing rules out lists.
  kinds = read_cell_kinds();
  [lists, maybe_lists] = deal(zeros(1, 0));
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
  % A workbook's true numbers have points, whatever its text has.
  has_points = any(has_kind(kinds.point)) && ~cells.takes_commas;
  are_pairs = are_pairs && (has_points || any(any(grid(:, rest) == kinds.whole)));
  lists = reshape(sort([sure(:); reshape(rest(1:end * are_pairs), [], 1)]), 1, []);
  listed = grid(:, lists);
  listed(listed == kinds.comma) = kinds.word;
  cells.grid(rows, lists) = listed;
  if ~are_pairs && ~isempty(rest) && could_be_lists(cells, rows, grid, rest, texts)
    maybe_lists = reshape(rest, 1, []);
  end
end

function could = could_be_lists(cells, rows, grid, columns, texts)
  % Whether the commas of these COLUMNS are the exception in the table, and all part two different answers.
  kinds = read_cell_kinds();
  most_answers = 30;
  own = grid(:, columns);
  if isscalar(columns)
    % A bare comma is no exception in one of only two columns.
    first = cells.offset(rows(find(own == kinds.comma, 1))) + columns;
    could = size(grid, 2) > 2 || cells.text(cells.bounds(first) + 1) == '"';
  else
    could = 2 * numel(columns) < nnz(any(grid >= kinds.whole, 1)) && all(any(own == kinds.whole, 1));
  end
  could = could && ~any(own(:) > kinds.whole & own(:) ~= kinds.comma);
  for column = columns(:).'
    if could
      pairs = pairs_in(texts(column, kinds.comma));
      could = ~isempty(pairs) && all(pairs(:) <= most_answers) && all(pairs(1, :) ~= pairs(2, :));
    end
  end
end

function rising = are_rising_pairs(texts, has_points)
  % Survey sites list the answers in order. Halves and quarters are more likely numbers.
  pairs = pairs_in(texts);
  rising = ~has_points && ~isempty(pairs) && all(pairs(1, :) < pairs(2, :)) && ~all(text_matches(texts, ',[27]?5$'));
end

function pairs = pairs_in(texts)
  % A column of two answers for each text, or none at all if one is something else.
  pairs = zeros(2, 0);
  if all(text_matches(texts, '^[1-9]\d?,[1-9]\d?$'))
    pairs = sscanf(sprintf('%s ', texts{:}), '%d,%d', [2, Inf]);
  end
end
