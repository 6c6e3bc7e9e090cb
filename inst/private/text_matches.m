function found = text_matches(texts, pattern)
%TEXT_MATCHES Which of a cell array of texts match a regular expression, in either case.
  found = ~cellfun('isempty', regexpi(texts, pattern, 'start', 'once'));
end
