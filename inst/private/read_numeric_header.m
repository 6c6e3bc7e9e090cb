function named = read_numeric_header(cells, rows, row)
%READ_NUMERIC_HEADER Whether the first ROW of numbers is a header: wavelengths, years, or 0, 1, 2.
%   ROWS comes from READ_ROW_KINDS. A row of data can rise too, so some other sign is needed.
  kinds = read_cell_kinds();
  enough_rows = 200;  % to know what the data are like
  below = row + find(rows.solid(row + 1:end), enough_rows);
  columns = find(cells.grid(row, :) >= kinds.whole & rows.numeric);
  named = false;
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
  elseif is_ordered(values)
    named = (any(words(1:columns(1))) && numel(values) > 2) || stands_out(values, data) || ...
            heads_labels(cells, row, below, values);
  end
end

function heads = heads_labels(cells, row, below, values)
  % Whether the ROW starts with a name for the labels BELOW it, or numbers the columns beside them.
  kinds = read_cell_kinds();
  long_run = 4;
  heads = false;
  if all(cells.grid([row; below], 1) == kinds.word)
    [name, labels] = deal(read_cell_texts(cells, row, 1), read_cell_texts(cells, below, 1));
    usual = ['^(.*[ ._]id|id|names?|labels?|subj(ect)?|participant|respondent|person|student|case|sample|' ...
             'items?|variables?|group|country|gene)$'];
    is_unlike = numel(below) > 1 && all(text_matches(labels, '\d')) && ~text_matches(name, '\d') && ...
                numel(values) > 2 && all(diff(values) == values(2) - values(1));
    heads = ~any(strcmp(name, labels)) && (text_matches(name, usual) || is_unlike || ...
                                           (numel(values) >= long_run && isequal(values, 1:numel(values))));
  end
end

function unlike = stands_out(values, data)
  % Far from the DATA, or in even steps where that would be a rare accident.
  [enough_cells, long_run] = deal(15, 5);
  unlike = false;
  if numel(values) < 3 || numel(data) < enough_cells || size(data, 1) < 2
    return
  end
  [low, high] = deal(min(data, [], 1), max(data, [], 1));
  is_far = mean(values > 2 * high - low | values < 2 * low - high) > 0.5 && ...
           (size(data, 1) >= long_run || numel(values) >= enough_cells);
  steps = diff(values);
  is_even = all(abs(steps - steps(1)) < 1e-6 * abs(steps(1)));
  is_rare = numel(values) >= long_run || all(values == 0:numel(values) - 1) || ...
            (all(values == round(values)) && mean(mod(data(:), 1) > 0) > 0.5);
  unlike = is_far || (is_even && is_rare && mean(is_ordered(data)) < 0.5);
end

function ordered = is_ordered(values)
  steps = diff(values, 1, 2);
  ordered = all(steps > 0, 2) | all(steps < 0, 2);
end
