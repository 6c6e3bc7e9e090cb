function body = read_body(cells, rows, header)
%READ_BODY Which rows of a file are data, below its HEADER. ROWS comes from READ_ROW_KINDS.
%   rows                 The data.
%   skipped, skipped_as  The other rows but the header's, and a word for each.
%   doubtful             Those of them that could have been data.
%   short                The rows of data that lack cells at their end.
  count = numel(cells.line);
  roles = {'title', 'header', 'blank', 'comment', 'note', 'summary'};
  role = zeros(count, 1, 'uint8');
  code = @(name) find(strcmp(name, roles));
  role(1:header.first - 1) = code('title');
  role(header.row + 1:(header.first - 1) * (header.row > 0)) = code('header');
  role(cells.reach == 0) = code('blank');
  role(role == 0 & rows.comment) = code('comment');
  role(repeated_headers(cells, rows, header, role == 0)) = code('header');
  is_remark = rows.has_word & rows.numbers == 0 & rows.width > 1 & ...
              (cells.count < rows.width | (cells.reach == 1 & rows.numeric(1)));
  role(role == 0 & is_remark) = code('note');
  role(footnotes(cells, rows, role == 0)) = code('note');
  role(read_summary_rows(cells, rows.numeric, find(role == 0))) = code('summary');

  body.rows = find(role == 0);
  if ~any(rows.numbers(body.rows))
    read_refuse(cells.file, [], 'has no rows of numbers below line %d.', max(header.line, 1));
  end
  body.skipped = find(role > 0 & (1:count).' ~= header.row);
  body.skipped_as = reshape(roles(role(body.skipped)), [], 1);
  suspects = body.skipped(~ismember(body.skipped_as, {'blank', 'comment'}));
  body.doubtful = suspects(could_be_data(cells, rows, suspects, header.first, body.rows));
  body.short = check_lengths(cells, rows, header, body.rows);
end

function repeats = repeated_headers(cells, rows, header, open)
  % Files that were joined bring their headers along.
  repeats = [];
  if header.row > 0 && ~header.guessed
    alike = find(open & rows.wordy & rows.numbers == 0 & cells.count == cells.count(header.row));
    for column = 1:cells.reach(header.row)
      if isempty(alike)
        break
      end
      alike = alike(strcmp(read_cell_texts(cells, alike, column), read_cell_texts(cells, header.row, column)));
    end
    repeats = alike;
  end
end

function notes = footnotes(cells, rows, open)
  % Below the last solid row, the first that starts with a word and breaks the pattern begins them.
  kinds = read_cell_kinds();
  below = (max([find(rows.solid & open, 1, 'last'); 1]) + 1:numel(open)).';
  below = below(open(below) & cells.grid(below, 1) == kinds.word & ...
                (cells.count(below) <= rows.width | rows.numbers(below) == 0));
  is_sentence = cells.reach(below) == 1 & rows.width > 1;
  is_sentence(is_sentence) = text_matches(read_cell_texts(cells, below(is_sentence), 1), '^\*|: |( \S+){4}');
  breaks = cells.count(below) ~= rows.width | cells.reach(below - 1) == 0 | is_sentence;
  notes = below(cumsum(breaks) > 0);
end

function doubtful = could_be_data(cells, rows, skipped, first, data)
  % Those among the data or with numbers, where a title may have one: the date, or a count.
  doubtful = (skipped > data(1) & skipped < data(end)) | ...
             rows.numbers(skipped) > (skipped < first & rows.has_word(skipped));
  % So is the line after the data, if it has as many numbers but other separators.
  next = find(skipped == data(end) + 1 & ~doubtful);
  if ~isempty(next)
    text = strjoin(read_cell_texts(cells, skipped(next), 1:cells.reach(skipped(next))).', ' ');
    doubtful(next) = nnz(diff([0, text >= '0' & text <= '9']) > 0) >= nnz(rows.numeric);
  end
end

function short = check_lengths(cells, rows, header, data)
  [count, reach, width] = deal(cells.count(data), cells.reach(data), rows.width);
  needed = max([numel(header.names); max(reach(count == width))]);
  long = find(count > max(width, needed) & reach > needed, 1);
  short = data(count < needed | (count < width & reach < needed));
  if ~isempty(long)
    read_refuse(cells.file, cells.line(data(long)), ['has %d cells, but the table has %s. A cell that ' ...
                'holds the separator needs quotes. Mend the line, or give ''Delimiter''.'], ...
                count(long), text_counted(needed, 'column'));
  elseif ~isempty(short) && cells.delimiter == ' '
    read_refuse(cells.file, cells.line(short(1)), ['has %s, but the table has %d columns. Between ' ...
                'blanks, write a missing value as NA.'], text_counted(cells.count(short(1)), 'cell'), needed);
  end
end
