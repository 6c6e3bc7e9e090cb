function rows = read_row_kinds(cells)
%READ_ROW_KINDS What each row of a file holds, from which its part in the table follows.
%   numeric         For each column, whether it has at least as many numbers as words.
%   width           The usual number of cells in a row of data.
%   numbers, words  How many of each a row has in the numeric columns.
%   has_word        Whether it has a word in any column.
%   comment         Whether it starts with # and is no row of data.
%   solid           Whether it is plainly data: mostly numbers, and of the usual width.
%   wordy           Whether it could be a header: mostly words, in at least half of the columns.
%   names_all       Whether it has enough words to name nearly all the numeric columns.
  kinds = read_cell_kinds();
  [is_number, is_word] = deal(cells.grid >= kinds.whole, cells.grid == kinds.word);
  has_word = any(is_word, 2);
  has_number = any(is_number, 2);
  numeric = read_count_true(is_number, 1) >= max(read_count_true(is_word(has_word & has_number, :), 1), 1);
  if ~any(numeric)
    refuse_no_numbers(cells, has_word);
  end
  numbers = read_count_true(is_number(:, numeric), 2);
  [words, all_words] = deal(zeros(size(numbers)));
  words(has_word) = read_count_true(is_word(has_word, numeric), 2);
  all_words(has_word) = read_count_true(is_word(has_word, :), 2);

  full = numbers > mean(numbers(numbers > 0)) / 2;
  width = usual_count(cells.count(full));
  comment = find_comments(cells, is_word(:, 1), cells.count == width & numbers > 0, numeric(1));
  solid = full & numbers > words & cells.count == width & ~comment;
  if ~any(solid)
    solid = full;
  end
  % R leaves the first name out, so that the others stand one column to the left.
  is_shifted = has_word & ~has_number & cells.count == width - 1;
  is_wide = all_words + numbers >= nnz(numeric) / 2 & (cells.reach > 1 | is_shifted | width == 1);
  wordy = (words >= max(numbers, 1) | is_shifted) & is_wide;
  rows = struct('numeric', numeric, 'width', width, 'numbers', numbers, 'words', words, ...
                'has_word', has_word, 'comment', comment, 'solid', solid, 'wordy', wordy, ...
                'names_all', all_words >= 0.9 * nnz(numeric));
end

function comment = find_comments(cells, starts_with_word, is_like_data, numbers_come_first)
  % A label, or a spreadsheet's #VALUE!, starts with # too. But #1.5 among numbers is struck out.
  comment = starts_with_word;
  start = cells.bounds(cells.offset(comment) + 1) + 1;
  is_struck_out = numbers_come_first & ismember(cells.text(start + 1), ['0':'9', ' -']).';
  comment(comment) = cells.text(start).' == '#' & (~is_like_data(comment) | is_struck_out);
end

function count = usual_count(counts)
  % The commonest, and of equally common ones the first.
  tally = accumarray(counts, 1);
  count = counts(find(tally(counts) == max(tally), 1));
end

function refuse_no_numbers(cells, has_word)
  filled = find(cells.reach > 0);
  if isempty(filled)
    read_refuse(cells.file, [], 'is empty.');
  elseif isscalar(filled) && has_word(filled)
    read_refuse(cells.file, [], 'has no rows of numbers, only the line %s.', read_quoted_line(cells, filled));
  end
  row = filled(floor(end / 2) + 1);
  read_refuse(cells.file, [], ['has no column of numbers: line %d, for one, reads %s. Export numbers ' ...
                               'and not their labels, or give ''Delimiter''.'], cells.line(row), ...
              read_quoted_line(cells, row));
end
