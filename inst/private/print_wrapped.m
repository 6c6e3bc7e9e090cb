function print_wrapped(template, varargin)
%PRINT_WRAPPED Print a paragraph in lines of at most 80 places.
  text = sprintf(template, varargin{:});
  line = text_fit(text, 80);
  while numel(line) < numel(text)
    cut = find(text(1:numel(line) + 1) == ' ', 1, 'last');
    if isempty(cut)
      text = text(numel(line) + 1:end);
    else
      [line, text] = deal(text(1:cut - 1), text(cut + 1:end));
    end
    fprintf('%s\n', line);
    line = text_fit(text, 80);
  end
  fprintf('%s\n', text);
end
