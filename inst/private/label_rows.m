function label_rows(canvas, ax, names)
%LABEL_ROWS Write NAMES, exactly as typed, beside rows 1, 2, ... of the axes.
  set(ax, 'YTick', 1:numel(names), 'TickLabelInterpreter', 'none');
  if ~(exist('OCTAVE_VERSION', 'builtin') && strcmp(graphics_toolkit(canvas), 'gnuplot'))
    set(ax, 'YTickLabel', names);
    return
  end
  % Octave pastes text into gnuplot's quoted strings unescaped, where a backtick would run a command.
  for code = [92 34 96 64 10]
    names = strrep(names, char(code), sprintf('\\%03o', code));
  end
  % It also reads tick labels as markup whatever the interpreter. White ones reserve the room for
  % text objects, which it does leave alone.
  set(ax, 'YTickLabel', names, 'YColor', 'w');
  set(get(ax, 'YLabel'), 'Color', 'k');
  limits = get(ax, 'XLim');
  for i = 1:numel(names)
    text(limits(1) - diff(limits) / 50, i, names{i}, 'Parent', ax, 'Interpreter', 'none', ...
         'HorizontalAlignment', 'right', 'FontSize', get(ax, 'FontSize'));
  end
end
