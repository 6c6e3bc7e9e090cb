function draw_remark(canvas, heading, x_label, y_label, remark)
%DRAW_REMARK Empty axes with a REMARK on why there is nothing to draw.
  ax = draw_axes(canvas, [0.12 0.13 0.8 0.76], heading, x_label, y_label);
  set(ax, 'XLim', [0 1], 'YLim', [0 1], 'XTick', [], 'YTick', []);
  text(0.5, 0.5, remark, 'Parent', ax, 'HorizontalAlignment', 'center', 'Interpreter', 'none');
end
