function ax = draw_axes(canvas, position, heading, x_label, y_label)
%DRAW_AXES Labelled axes whose text is taken literally.
  ax = axes('Parent', canvas, 'Position', position, 'Box', 'on', 'NextPlot', 'add', ...
            'FontSize', 9);
  title(ax, heading, 'Interpreter', 'none');
  xlabel(ax, x_label, 'Interpreter', 'none');
  ylabel(ax, y_label, 'Interpreter', 'none');
end
