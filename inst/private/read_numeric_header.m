function [named, doubtful] = read_numeric_header(cells, rows, row)
%READ_NUMERIC_HEADER Whether the first ROW of numbers is a header: wavelengths, years, or 0, 1, 2.
%   ROWS comes from READ_ROW_KINDS. A row of data can rise too, so some other sign is needed.
%   DOUBTFUL tells that it is taken for data, though it has a sign of a header.
  kinds = read_cell_kinds();
  enough_rows = 200;  % to know what the data are like
  below = row + find(rows.solid(row + 1:end), enough_rows);
  columns = find(cells.grid(row, :) >= kinds.whole & rows.numeric);
  [named, doubtful] = deal(false);
  if isempty(below) || numel(columns) < 2 || max(columns) > min(cells.count(below))
    return
  end
  values = reshape(cells.value(cells.offset(row) + columns), 1, []);
  data = reshape(cells.value(cells.offset(below) + columns), numel(below), []);
  is_quoted = @(r) cells.text(cells.bounds(cells.offset(r) + columns) + 1) == '"';
  words = cells.grid(row, :) == kinds.word & rows.numeric;
  if (all(is_quoted(row)) && ~any(is_quoted(below(1)))) || ...
     (cells.grid(row, 1) == kinds.empty && read_has_row_names(cells, below)) || ...
     (nnz(words) > 1 && ~any(rows.words(below)))
    named = true;
  elseif numel(unique(values)) == numel(values)
    long_run = 4;
    counts_up = numel(values) >= long_run && isequal(values, 1:numel(values));
    [is_far, is_rare, is_even] = stands_out(values, data);
    [is_usual, is_new, lacks_digits, is_single] = label_signs(cells, row, below);
    named = any(is_usual);
    if is_ordered(values)
      named = named || (any(words(1:columns(1))) && numel(values) > 2) || is_far || is_rare || ...
              (lacks_digits(1) && is_even) || (counts_up && (is_new(1) || any(lacks_digits | is_single)));
    end
    is_like_codes = numel(values) > 2 && all(values == round(values));
    doubtful = ~named && (is_far || counts_up || (is_like_codes && any(lacks_digits | is_single)));
  end
end

function [is_usual, is_new, lacks_digits, is_single] = label_signs(cells, row, below)
  % For each column, the signs that a word in this ROW is a name for what stands BELOW it: it is a usual
  % one, it is none of the labels, it alone has no digits, or it alone is not repeated.
  kinds = read_cell_kinds();
  most_columns = 20;  % of text, beyond which a header would have been found by its words
  usual = ['^(.*[ ._]id|id|names?|labels?|subj(ect)?|participant|respondent|person|student|case|sample|' ...
           'items?|variables?|group|country|gene)$'];
  [is_usual, is_new, lacks_digits, is_single] = deal(false(1, size(cells.grid, 2)));
  for column = find(cells.grid(row, :) == kinds.word, most_columns)
    [name, labels] = deal(read_cell_texts(cells, row, column), read_cell_texts(cells, below, column));
    is_usual(column) = text_matches(name, usual) && ~any(strcmp(name, labels));
    is_new(column) = all(cells.grid(below, column) == kinds.word) && ~any(strcmp(name, labels));
    if is_new(column) && numel(below) > 1
      [~, ~, group] = unique(labels);
      lacks_digits(column) = all(text_matches(labels, '\d')) && ~text_matches(name, '\d');
      is_single(column) = all(accumarray(group(:), 1) > 2);
    end
  end
end

function [is_far, is_rare, is_even] = stands_out(values, data)
  % Whether the VALUES are far from the DATA, and whether they go in even steps, as a rare accident or at all.
  [enough_cells, long_run] = deal(15, 5);
  [is_far, is_rare] = deal(false);
  steps = diff(values);
  is_even = numel(values) > 2 && all(abs(steps - steps(1)) < 1e-6 * abs(steps(1)));
  if numel(values) < 3 || numel(data) < enough_cells || size(data, 1) < 2
    return
  end
  [low, high] = deal(min(data, [], 1), max(data, [], 1));
  is_far = mean(values > 2 * high - low | values < 2 * low - high) > 0.5 && ...
           (size(data, 1) >= long_run || numel(values) >= enough_cells);
  is_rare = is_even && mean(is_ordered(data)) < 0.5 && ...
            (numel(values) >= long_run || all(values == 0:numel(values) - 1) || ...
             (all(values == round(values)) && mean(mod(data(:), 1) > 0) > 0.5));
end

function ordered = is_ordered(values)
  steps = diff(values, 1, 2);
  ordered = all(steps > 0, 2) | all(steps < 0, 2);
end
