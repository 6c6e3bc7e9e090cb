function read_warnings(cells, header, body, columns, maybe_lists, info)
%READ_WARNINGS Say what PPCA_READ guessed, left out or could not read.
%   MAYBE_LISTS comes from READ_ANSWER_LISTS.
  unread = info.unread;
  say = @(varargin) warn('ppca_read', varargin{:});
  name_of = @(j) ['''' text_shorten(columns.names{j}, 40) ''''];
  line_of = @(row) sprintf('%d (%s)', cells.line(row), read_quoted_line(cells, row));
  if header.guessed
    say('header', ['line %s has numbers, but was taken for the names of the columns. Give ' ...
                   '''HeaderRow'' as %d to confirm that, or as 0 if it is data.'], ...
        line_of(header.row), header.line);
  elseif ~isempty(header.doubtful)
    say('header', ['line %s was read as data, but could be the names of the columns. Give ' ...
                   '''HeaderRow'' as 0 to confirm that, or as %d if it has the names.'], ...
        line_of(header.doubtful), cells.line(header.doubtful));
  end
  if ~isempty(body.doubtful)
    say('skippedRows', 'left out as totals, headers or notes: line %s. info.skipped lists all.', ...
        text_first_few(body.doubtful, line_of, 3));
  end
  if ~isempty(body.short)
    say('shortRows', ['cells are lacking in line %s. They were taken for the last ones, and are NaN. ' ...
                      'Check that no separator was lost, and that the file is complete.'], ...
        text_first_few(body.short, line_of, 3));
  end
  if ~isempty(columns.doubtful)
    say('textColumns', ['left out as text: %s. Give ''Columns'' to choose for yourself, or ' ...
                        '''MissingCodes'' for words that mean missing.'], ...
        text_first_few(columns.doubtful, name_of, 5));
  end
  if ~isempty(columns.lists)
    say('severalAnswers', ['cells such as 1,3 were taken for several answers, and not read, in %s. If ' ...
                           'they are numbers, give ''Decimal'' as '',''.'], text_first_few(columns.lists, name_of, 5));
  end
  maybe_lists = intersect(maybe_lists, columns.read);
  if ~isempty(maybe_lists) && (info.decimal == ',' || cells.takes_commas)
    say('decimalComma', ['cells such as 1,3 were read as decimal numbers, but could be several answers, in ' ...
                         '%s. Give ''Decimal'' as '','' to confirm that, or leave lists out with ''Columns''.'], ...
        text_first_few(maybe_lists, name_of, 5));
  end
  if is_broken_triangle(cells, body.rows, columns, info.labels)
    say('brokenTriangle', ['the table looks like a triangle of correlations or covariances, but has a gap, ' ...
                           'a word, or other rows or columns in it. It was read as it stands, and not ' ...
                           'completed. Leave only the triangle and its names in the file.']);
  end
  if has_bracketed_diagonal(cells, body.rows, columns.read)
    say('diagonal', ['the diagonal has numbers in brackets, and (.85) is read as -0.85. If they are ' ...
                     'reliabilities, write ones instead, or leave only one triangle in the file.']);
  end
  with_unit = columns.read(~cellfun('isempty', cells.units(columns.read)));
  if ~isempty(with_unit)
    say('units', 'the numbers were read without their units in %s.', ...
        text_first_few(with_unit, @(j) sprintf('%s (%s)', name_of(j), cells.units{j}), 5));
  end
  if ~isempty(unread)
    describe = @(i) describe_cell(cells, body.rows(unread(i, 1)), columns.read(unread(i, 2)), name_of);
    say('unreadCells', ['%s could not be read and became NaN: %s. Mend the file, or give such words ' ...
                        'as ''MissingCodes''.'], text_counted(size(unread, 1), 'cell'), ...
        text_first_few(1:size(unread, 1), describe, 3));
  end
  counters = columns.read(info.identifiers);
  if ~isempty(counters)
    say('identifier', ['%s seems to number the rows, and to be no measurement. It is in X; leave it ' ...
                       'out with ''Columns''.'], text_first_few(counters, name_of, 5));
  end
end

function broken = is_broken_triangle(cells, rows, columns, labels)
  % The rows are named as the columns are, or 1. Age as under the header 1, and many cells are empty.
  kinds = read_cell_kinds();
  broken = numel(labels) > 2 && numel(labels) <= 2 * numel(columns.read);
  if broken
    names = columns.names(columns.read);
    is_named = ismember(labels, names) | ismember(regexprep(labels, '^(\d+)[.)] .*', '$1'), names);
    broken = mean(is_named) > 0.5 && mean(mean(cells.grid(rows, columns.read) < kinds.word)) > 0.2;
  end
end

function has = has_bracketed_diagonal(cells, rows, columns)
  has = numel(rows) == numel(columns) && numel(rows) > 2;
  if has
    [row, column] = read_reliabilities(cells);
    has = numel(row) > 1 && all(ismember([row, column], [rows(:), columns(:)], 'rows'));
  end
end

function text = describe_cell(cells, row, column, name_of)
  text = sprintf('''%s'' in line %d under %s', text_shorten(char(read_cell_texts(cells, row, column)), 30), ...
                 cells.line(row), name_of(column));
end
