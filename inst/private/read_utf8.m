function text = read_utf8(bytes)
%READ_UTF8 The text of BYTES that should be UTF-8. What is not becomes the replacement character.
  if exist('OCTAVE_VERSION', 'builtin')
    text = feval('__u8_validate__', char(bytes));
  else
    text = native2unicode(uint8(bytes), 'UTF-8');
  end
end
