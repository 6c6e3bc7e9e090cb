function lines = text_lines(template, rows)
%TEXT_LINES A line for each row of a cell array of texts, by a TEMPLATE of SPRINTF.
  lines = arrayfun(@(i) sprintf(template, rows{i, :}), 1:size(rows, 1), 'UniformOutput', false);
end
