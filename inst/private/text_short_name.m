function name = text_short_name(name, most, from)
%TEXT_SHORT_NAME A name on one line of at most MOST places, with '...' for a part of its middle.
%   The items of a scale often differ only in how they end. Where they differ earlier, FROM is the
%   index at which to go on after the dots.
  name = text_shorten(name, Inf);
  [~, width] = text_fit(name, Inf);
  if width <= most
    return
  elseif nargin < 3
    ending = name(numel(text_fit(name, width - floor(most / 2) + 2)) + 1:end);
  else
    ending = text_shorten(name(from:end), ceil(most / 2) + 2);
  end
  [~, taken] = text_fit(ending, Inf);
  name = [text_fit(name, most - 3 - taken), '...', ending];
end
