function text = text_first_few(items, describe, most)
%TEXT_FIRST_FEW 'a, b and 3 more', where DESCRIBE gives the text for each of the first MOST items.
  shown = arrayfun(describe, reshape(items(1:min(end, most)), 1, []), 'UniformOutput', false);
  text = strjoin(shown, ', ');
  if numel(items) > most
    text = sprintf('%s and %d more', text, numel(items) - most);
  end
end
