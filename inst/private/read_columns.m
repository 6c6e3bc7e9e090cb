function columns = read_columns(cells, header, rows, wanted, lists)
%READ_COLUMNS Which columns of a file to read, given its HEADER, its data ROWS and those WANTED.
%   LISTS are columns of several answers, which count as text.
%   names     A name for every column.
%   numeric   Those with at least as many numbers as words.
%   read      Those for X: the numeric ones, and those that have a name and no values.
%   text      The others that hold anything. label is the first of them, or empty.
%   doubtful  Those of them that the user may miss.
%   lists     Those of the LISTS that the user may miss, or asked for.
  kinds = read_cell_kinds();
  grid = cells.grid(rows, :);
  width = size(grid, 2);
  names = [header.names, repmat({''}, 1, width - numel(header.names))];
  [numbers, words] = deal(read_count_true(grid >= kinds.whole, 1), read_count_true(grid == kinds.word, 1));
  filled = any(grid ~= kinds.empty, 1);
  unnamed = cellfun('isempty', names);
  names(unnamed) = read_default_names(find(unnamed));

  is_text = words > numbers;
  is_text(lists) = true;
  first = find(filled | ~unnamed, 1);
  is_index = header.row > 0 && unnamed(first) && any(~unnamed(first + 1:min(first + 1, end)));
  is_text(first) = is_text(first) || is_index;
  % Without a header, an empty column counts only between others.
  present = filled | ~unnamed | (header.row == 0 & 1:width > first & 1:width < find(filled, 1, 'last'));
  columns = struct('names', {names}, 'numeric', find(~is_text & numbers > 0), ...
                   'read', find(present & ~is_text), 'text', find(is_text), 'label', [], 'doubtful', []);
  if ~isempty(wanted)
    columns.read = read_wanted_columns(cells.file, wanted, names);
    wordy = columns.read(numbers(columns.read) == 0 & words(columns.read) > 0);
    if ~isempty(wordy)
      read_refuse(cells.file, [], 'has no numbers in the column ''%s''. Leave it out of ''Columns''.', ...
                  text_shorten(names{wordy(1)}, 40));
    end
    columns.text = reshape(setdiff(columns.text, columns.read), 1, []);
  elseif isempty(columns.numeric)
    read_refuse(cells.file, [], ['has no column that is mostly numbers. Give ''MissingCodes'' for ' ...
                                 'words that mean missing, or ''Columns''.']);
  end
  columns.lists = lists(isempty(wanted) | ismember(lists, columns.read));
  columns.label = columns.text(1:min(end, 1));
  if isempty(wanted)
    % The labels are not lost, unless they are a measurement that could not be read.
    is_label = columns.text == min(columns.text) & (numbers(columns.text) == 0 | is_index);
    columns.doubtful = columns.text(~is_label & ~ismember(columns.text, lists));
  end
end
