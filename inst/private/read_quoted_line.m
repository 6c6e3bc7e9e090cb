function text = read_quoted_line(cells, row)
%READ_QUOTED_LINE The start of a ROW of a file's cells, in quotes, for a message.
  span = cells.bounds(cells.offset(row) + [1, cells.count(row) + 1]);
  text = ['''' text_shorten(cells.text(span(1) + 1:span(2) - 1), 40) ''''];
end
