function draw_grid(ax, values, tag, limit, written)
%DRAW_GRID A matrix as colours from -LIMIT to LIMIT, with the values of the cells marked WRITTEN.
  set(ax, 'YDir', 'reverse', 'YLim', [0.5, size(values, 1) + 0.5], ...
      'XLim', [0.5, size(values, 2) + 0.5], 'TickLength', [0 0], 'Box', 'off');
  image('Parent', ax, 'CData', values, 'CDataMapping', 'scaled', 'Tag', tag);
  [positive, negative] = deal(draw_style(1), draw_style(2));
  colormap(ax, interp1(-1:1, [negative{2}; 1 1 1; positive{2}], linspace(-1, 1, 101)));
  set(ax, 'CLim', [-limit, limit]);
  set(colorbar(ax), 'FontSize', 8);
  [i, j] = find(written);
  for at = 1:numel(i)
    value = values(i(at), j(at));
    text(j(at), i(at), text_decimals(value, 2), 'Parent', ax, 'FontSize', 8, ...
         'HorizontalAlignment', 'center', 'Color', [1 1 1] * (abs(value) > 0.75 * limit));
  end
end
