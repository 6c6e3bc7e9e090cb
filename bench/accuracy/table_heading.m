function lines = table_heading(titles)
%TABLE_HEADING The first two lines of a Markdown table.
  lines = {table_row(titles), [repmat('|---', 1, numel(titles)) '|']};
end
