function print_wrapped(template, varargin)
%PRINT_WRAPPED Print a paragraph in lines of at most 80 characters.
  text = sprintf(template, varargin{:});
  while numel(text) > 80
    cut = find(text(1:81) == ' ', 1, 'last');
    if isempty(cut)
      [line, width] = fit_text(text, 80);
      if width < 80
        break
      end
      text = text(numel(line) + 1:end);
    else
      line = text(1:cut - 1);
      text = text(cut + 1:end);
    end
    fprintf('%s\n', line);
  end
  fprintf('%s\n', text);
end
