function text = text_shorten(text, most)
%TEXT_SHORTEN A user's text on one line of at most MOST places, with '...' where its end was cut off.
  text(double(text) < 32 | double(text) == 127) = ' ';
  if numel(text_fit(text, most)) < numel(text)
    text = [text_fit(text, most - 3), '...'];
  end
end
