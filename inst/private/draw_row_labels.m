function draw_row_labels(canvas, ax, names)
%DRAW_ROW_LABELS Write NAMES, exactly as typed, beside rows 1, 2, ... of the axes.
  names = draw_literal(canvas, names);
  set(ax, 'YTick', 1:numel(names), 'TickLabelInterpreter', 'none', 'YTickLabel', names);
  if ~draw_by_gnuplot(canvas)
    return
  end
  % gnuplot reads tick labels as markup whatever the interpreter. White ones reserve the room for
  % text objects, which it does leave alone.
  set(ax, 'YColor', 'w');
  set(get(ax, 'YLabel'), 'Color', 'k');
  limits = get(ax, 'XLim');
  for i = 1:numel(names)
    text(limits(1) - diff(limits) / 50, i, names{i}, 'Parent', ax, 'Interpreter', 'none', ...
         'HorizontalAlignment', 'right', 'FontSize', get(ax, 'FontSize'));
  end
end
