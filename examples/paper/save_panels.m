function save_panels(folder, name, panels, x_label, y_label, series)
%SAVE_PANELS A PNG with one panel for each row {title, x, ours, published} of PANELS.
%   Each column of ours is a line, and the published values are circles of the same colour.
  colours = [0 114 178; 213 94 0; 0 158 115; 204 121 167; 230 159 0] / 255;
  count = size(panels, 1);
  down = ceil((count + 1) / 3);
  canvas = figure('Visible', 'off', 'Position', [0 0 1200 400 * down]);
  place = @(i) axes('Parent', canvas, 'Position', ...
                    [(mod(i - 1, 3) + 0.2) / 3, (down - ceil(i / 3) + 0.17) / down, 0.25, 0.7 / down]);
  for i = 1:count
    [heading, x, ours, theirs] = panels{i, :};
    ax = place(i);
    for j = 1:numel(series)
      line(x, ours(:, j), 'Parent', ax, 'Color', colours(j, :), 'LineWidth', 2);
      line(x, theirs(:, j), 'Parent', ax, 'Color', colours(j, :), 'LineStyle', 'none', ...
           'Marker', 'o', 'MarkerSize', 3);
    end
    set(ax, 'Box', 'on', 'XLim', [min(x), max(x)]);
    title(ax, heading);
    xlabel(ax, x_label);
    ylabel(ax, y_label);
  end
  key = place(count + 1);
  set(key, 'Visible', 'off', 'XLim', [0 1], 'YLim', [0 1]);
  text(0, 0.9, 'lines: here; circles: paper', 'Parent', key);
  for j = 1:numel(series)
    text(0, 0.9 - 0.13 * j, series{j}, 'Parent', key, 'Color', colours(j, :), 'FontWeight', 'bold');
  end
  device = '-dpng';
  if exist('OCTAVE_VERSION', 'builtin') && strcmp(graphics_toolkit(canvas), 'gnuplot')
    device = '-dpngcairo';
  end
  print(canvas, device, fullfile(folder, [name '.png']));
  close(canvas);
end
