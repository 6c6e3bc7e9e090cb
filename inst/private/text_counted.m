function text = text_counted(count, noun)
%TEXT_COUNTED '1 factor' or '3 factors'.
  count = round(count);  % an effective number of rows need not be whole
  text = sprintf('%d %s', count, noun);
  if count ~= 1
    text = [text 's'];
  end
end
