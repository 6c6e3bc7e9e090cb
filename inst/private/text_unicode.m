function text = text_unicode(text)
%TEXT_UNICODE A text as Unicode. In Octave it may still be in a code page, on which a plot would fail.
  try
    regexp(text, '^', 'once');
  catch
    text = native2unicode(uint8(text), 'windows-1252');
  end
end
