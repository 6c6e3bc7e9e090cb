function plot_model(canvas, model, name_of)
%PLOT_MODEL The loadings as a grid of colours, with their values where there is room.
  noun = describe_noise(model.noise);
  rows = strongest_rows(model, model.k, 40);
  heading = ['Loadings of ' counted(model.k, noun)];
  y_label = 'variable';
  if numel(rows) < numel(model.columns)
    y_label = sprintf('the %d strongest of %d variables', numel(rows), numel(model.columns));
  end
  names = arrayfun(name_of, rows, 'UniformOutput', false);
  left = min(0.1 + 0.013 * max(cellfun('length', names)), 0.55);
  ax = new_axes(canvas, [left, 0.13, 0.92 - left, 0.76], heading, noun, y_label);
  whole_ticks(ax, 1, max(model.k, 1));
  set(ax, 'YDir', 'reverse', 'YLim', [0.5, numel(rows) + 0.5], ...
      'XLim', [0.5, max(model.k, 1) + 0.5], 'TickLength', [0 0], 'Box', 'off');
  label_rows(canvas, ax, names);
  if model.k == 0
    text(1, (numel(rows) + 1) / 2, 'no loadings', 'Parent', ax, 'HorizontalAlignment', 'center');
    return
  end

  loadings = model.loadings(rows, :);
  image('Parent', ax, 'CData', loadings, 'CDataMapping', 'scaled', 'Tag', 'loadings');
  [positive, negative] = deal(series_style(1), series_style(2));
  colormap(ax, interp1(-1:1, [negative{2}; 1 1 1; positive{2}], linspace(-1, 1, 101)));
  set(ax, 'CLim', [-1 1] * max(1, max(abs(loadings(:)))));
  set(colorbar(ax), 'FontSize', 8);
  if model.k <= 12 && numel(rows) <= 30
    [i, j] = find(abs(loadings) >= 0.3);
    for at = 1:numel(i)
      value = loadings(i(at), j(at));
      text(j(at), i(at), sprintf('%.2f', value), 'Parent', ax, 'FontSize', 8, ...
           'HorizontalAlignment', 'center', 'Color', [1 1 1] * (abs(value) > 0.75));
    end
  end
end
