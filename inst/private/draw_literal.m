function texts = draw_literal(canvas, texts)
%DRAW_LITERAL A cell array of users' TEXTS as a figure must be given them to show them as typed.
%   Octave pastes text into gnuplot's quoted strings unescaped, where a backtick would run a command.
  % As a property's value these three words are commands, unless a blank follows.
  reserved = ismember(lower(texts), {'default', 'remove', 'factory'});
  texts(reserved) = strcat(texts(reserved), {' '});
  if draw_by_gnuplot(canvas)
    for code = [92 34 96 64 10]
      texts = strrep(texts, char(code), sprintf('\\%03o', code));
    end
  end
end
