function [text, quality] = text_chosen(info)
%TEXT_CHOSEN '3 clear factors' for a choice, or '3 factors' if it was close; and one word for those factors.
  [noun, quality] = deal('clear factor', 'clear');
  if info.close
    [noun, quality] = deal('factor', 'chosen');
  end
  text = text_counted(info.k, noun);
end
