function draw_row_labels(canvas, ax, names)
%DRAW_ROW_LABELS Write NAMES, exactly as typed, beside rows 1, 2, ... of the axes.
  names = draw_literal(canvas, names);
  set(ax, 'YTick', 1:numel(names), 'TickLabelInterpreter', 'none', 'YTickLabel', names);
  if ~draw_by_gnuplot(canvas)
    return
  end
  % gnuplot reads tick labels as markup whatever the interpreter, and misjudges their width when it
  % places the axis's label. So both are hidden, and written again as text, which it leaves alone.
  set(ax, 'YColor', 'w');
  label = get(ax, 'YLabel');
  set(label, 'Visible', 'off');
  [limits, place] = deal(get(ax, 'XLim'), get(ax, 'Position'));
  text(limits(1) - diff(limits) * (place(1) - 0.045) / place(3), mean(get(ax, 'YLim')), get(label, 'String'), ...
       'Parent', ax, 'Interpreter', 'none', 'Rotation', 90, 'HorizontalAlignment', 'center', ...
       'FontSize', get(ax, 'FontSize'));
  for i = 1:numel(names)
    text(limits(1) - diff(limits) / 50, i, names{i}, 'Parent', ax, 'Interpreter', 'none', ...
         'HorizontalAlignment', 'right', 'FontSize', get(ax, 'FontSize'));
  end
end
