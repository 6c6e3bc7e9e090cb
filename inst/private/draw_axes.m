function ax = draw_axes(canvas, position, heading, x_label, y_label)
%DRAW_AXES Labelled axes whose text is taken literally.
  if draw_by_gnuplot(canvas)
    % Its Cairo and SVG devices write up to twice as large, and cut off what the margins do not hold.
    position = [0.055 0.07 0 0] + position .* [0.93 0.89 0.93 0.89];
  end
  ax = axes('Parent', canvas, 'Position', position, 'Box', 'on', 'NextPlot', 'add', ...
            'FontSize', 9, 'TitleFontSizeMultiplier', 1, 'LabelFontSizeMultiplier', 1);
  title(ax, heading, 'Interpreter', 'none');
  xlabel(ax, x_label, 'Interpreter', 'none');
  ylabel(ax, y_label, 'Interpreter', 'none');
end
