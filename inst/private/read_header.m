function header = read_header(cells, rows, given_line)
%READ_HEADER Where a table starts, and the names of its columns. ROWS comes from READ_ROW_KINDS.
%   row, line  The row of CELLS and the line of the file that have the names, or 0.
%   names      One for each column up to the last that is named, and '' where it has none.
%   guessed    Whether the names could also have been data.
%   doubtful   The first row of data if it could also have been the names, or empty.
%   first      The first row that may hold data.
  header = struct('row', 0, 'line', 0, 'names', {cell(1, 0)}, 'guessed', false, 'doubtful', [], 'first', 1);
  start = find(rows.solid, 1);
  is_doubtful = false;
  if isempty(given_line)
    start = past_early_numbers(cells, rows, start);
    [candidates, header.guessed, is_doubtful] = possible_headers(cells, rows, start);
  else
    candidates = find(cells.line == given_line);
    if any(cells.reach(candidates) == 0)
      read_refuse(cells.file, given_line, 'is empty, so it cannot be the ''HeaderRow''.');
    end
  end

  names = arrayfun(@(row) read_header_names(cells, rows, row), candidates, 'UniformOutput', false);
  fits = ~cellfun('isempty', names);
  is_comment = reshape(rows.comment(candidates), size(fits));
  fits = fits & ~(is_comment & any(fits & ~is_comment));
  if any(fits)
    [header.names, header.row] = best_names(names(fits), candidates(fits));
    header.line = cells.line(header.row);
    % Under the name of a single column, a word is a stray one.
    header.first = header.row + 1;
    if rows.width > 1
      header.first = past_subheadings(cells, rows, candidates(end) + 1);
    end
  elseif isempty(candidates) || ...
         (isempty(given_line) && is_set_apart(cells, rows, candidates(end), start))
    [header.first, header.guessed] = deal(past_titles(cells, rows, start), false);
    header.doubtful = start(is_doubtful);
  else
    refuse_header(cells, rows, candidates(end));
  end
end

function start = past_early_numbers(cells, rows, start)
  % A few rows of numbers may stand above the names: years that group the columns, say.
  most_above = 3;
  solid = find(rows.solid, 2 * most_above + 2);
  if numel(solid) <= most_above + 1 || any(rows.wordy(1:start) & rows.names_all(1:start))
    return
  end
  late = start + find(rows.words(start + 1:solid(most_above + 1)) == nnz(rows.numeric), 1);
  if ~isempty(late) && nnz(rows.numeric) > 1 && nnz(solid > late) > most_above && ...
     numel(unique(read_cell_texts(cells, late, find(rows.numeric)))) == nnz(rows.numeric)
    start = solid(find(solid > late, 1));
  end
end

function [candidates, guessed, is_doubtful] = possible_headers(cells, rows, start)
  % The last block of wordy rows above the data. A row with numbers counts only for want of better.
  wordy = rows.wordy(1:start - 1);
  pure = wordy & rows.numbers(1:start - 1) == 0;
  last = max([find(pure, 1, 'last'), find(wordy & ~any(pure), 1)]);
  is_plain = ~isempty(last) && rows.names_all(last) && ~is_set_apart(cells, rows, last, start);
  [is_numeric, is_doubtful] = deal(false);
  if ~is_plain
    [is_numeric, is_doubtful] = read_numeric_header(cells, rows, start);
  end
  if is_numeric
    [candidates, guessed] = deal(start, true);
  elseif isempty(last)
    [candidates, guessed] = deal([], false);
  else
    [candidates, guessed] = deal(1 + max([0, find(~wordy(1:last), 1, 'last')]):last, ~pure(last));
  end
end

function apart = is_set_apart(cells, rows, row, start)
  apart = any(cells.reach(row:start) == 0) || rows.comment(row);
end

function first = past_subheadings(cells, rows, first)
  % Units, a survey's questions or a rule of dashes may follow the names.
  is_dashes = @(row) text_matches({strjoin(read_cell_texts(cells, row, 1:cells.reach(row)).', '')}, '^-+$');
  while first <= numel(cells.line) && rows.numbers(first) == 0 && ...
        (rows.words(first) > 0 || cells.reach(first) == 0 || is_dashes(first))
    first = first + 1;
  end
end

function first = past_titles(cells, rows, start)
  % Without a header, a row above the first solid one is data unless it has the look of a remark.
  above = (1:start - 1).';
  is_remark = cells.count(above) ~= rows.width | cells.reach(above + 1) == 0 | rows.comment(above) | ...
              (rows.numbers(above) == 0 & (rows.words(above) > 0 | cells.reach(above) < rows.width));
  first = 1 + max([0, find(rows.has_word(above) & is_remark, 1, 'last')]);
end

function [names, row] = best_names(choices, candidates)
  % The first row that tells the most columns apart. The others fill its gaps.
  [~, best] = max(cellfun(@(names) numel(setdiff(names, {''})), choices));
  [names, row] = deal(choices{best}, candidates(best));
  for other = choices
    names(end + 1:numel(other{1})) = {''};
    gaps = find(cellfun('isempty', names(1:numel(other{1}))));
    names(gaps) = other{1}(gaps);
  end
end

function refuse_header(cells, rows, row)
  remedy = 'Mend the header, or give ''Delimiter'' or ''HeaderRow''.';
  if cells.delimiter == ',' && cells.reach(row) < rows.width
    remedy = ['If commas also stand inside numbers, save the file with semicolons. ' remedy];
  elseif cells.delimiter == ' '
    remedy = ['A name with a space needs quotes. ' remedy];
  end
  read_refuse(cells.file, cells.line(row), 'has %s, but the rows of numbers have %s. %s', ...
              text_counted(cells.reach(row), 'name'), text_counted(rows.width, 'cell'), remedy);
end
