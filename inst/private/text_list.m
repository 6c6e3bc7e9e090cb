function text = text_list(names)
%TEXT_LIST 'a', 'b' or 'c'.
  text = sprintf('''%s''', names{end});
  if numel(names) > 1
    text = sprintf('''%s'' or %s', strjoin(reshape(names(1:end - 1), 1, []), ''', '''), text);
  end
end
