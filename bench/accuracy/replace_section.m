function replace_section(file, name, lines)
%REPLACE_SECTION Put LINES between the comments NAME and 'end' of a Markdown file, and print them.
  text = fileread(file);
  opening = sprintf('<!-- %s -->\n', name);
  first = strfind(text, opening) + numel(opening);
  assert(isscalar(first), '%s lacks the line %s', file, opening);
  ends = strfind(text, '<!-- end -->');
  body = sprintf('%s\n', '', lines{:}, '');
  fprintf('%s', body);
  stream = fopen(file, 'w');
  fwrite(stream, [text(1:first - 1), body, text(ends(find(ends >= first, 1)):end)]);
  fclose(stream);
end
