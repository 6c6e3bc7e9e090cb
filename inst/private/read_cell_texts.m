function texts = read_cell_texts(cells, rows, columns)
%READ_CELL_TEXTS The text of the cells at these ROWS and COLUMNS, without padding and quotes, as a column.
%   Either may be one number for all. A cell beyond the end of its row is empty.
  if isempty(rows) || isempty(columns)
    texts = cell(0, 1);
    return
  end
  [rows, columns] = deal(rows(:) + 0 * columns(:), columns(:) + 0 * rows(:));
  texts = repmat({''}, numel(rows), 1);
  there = find(columns <= cells.count(rows));
  index = cells.offset(rows(there)) + columns(there);
  [first, last] = deal(double(cells.bounds(index)) + 1, double(cells.bounds(index + 1)) - 1);
  % Most cells have no padding, and no quotes but the outer ones. They are spared the slow search.
  is_quoted = last > first & cells.text(first).' == '"' & cells.text(max(last, 1)).' == '"';
  [first, last] = deal(first + is_quoted, last - is_quoted);
  filled = last >= first;
  if ~any(filled)
    return
  end
  [there, first, last, is_quoted] = deal(there(filled), first(filled), last(filled), is_quoted(filled));
  widths = last - first + 1;
  ends = cumsum(widths);
  steps = ones(1, ends(end));
  steps(ends - widths + 1) = first - [0; last(1:end - 1)];
  joined = cells.text(cumsum(steps));
  joined(double(joined) < 32) = ' ';
  texts(there) = mat2cell(joined, 1, widths);

  edges = double([joined(ends - widths + 1); joined(ends)]);
  quotes = cumsum(joined == '"');
  untidy = any(edges == ' ' | edges > 127, 1).' | diff([0, quotes(ends)]).' > 0;
  texts(there(untidy)) = tidy(texts(there(untidy)), is_quoted(untidy));
end

function texts = tidy(texts, was_quoted)
  padding = '^[ \x{A0}\x{3000}]+|(?<![ \x{A0}\x{3000}])[ \x{A0}\x{3000}]+$';
  texts = regexprep(texts, padding, '');
  is_quoted = ~was_quoted & text_matches(texts, '^".*"$');
  texts(is_quoted) = regexprep(texts(is_quoted), {'^"(.*)"$', padding}, {'$1', ''});
  texts(was_quoted | is_quoted) = regexprep(texts(was_quoted | is_quoted), '["\\]"', '"');
  texts(cellfun('isempty', texts)) = {''};
end
