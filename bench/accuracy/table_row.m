function line = table_row(texts)
%TABLE_ROW A line of a Markdown table.
  line = ['| ' strjoin(texts, ' | ') ' |'];
end
