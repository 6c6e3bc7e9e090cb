function plot_simulation(canvas, result)
%PLOT_SIMULATION The share of runs in which each criterion chose each k.
  names = fieldnames(result.k);
  chosen = cell2mat(struct2cell(result.k));
  k = max(min([chosen; result.r]) - 1, 0):max([chosen; result.r]) + 1;
  ax = draw_axes(canvas, [0.12 0.13 0.84 0.77], ...
                 sprintf('%s of %s; the true k is %d', text_counted(result.runs, 'sample'), ...
                         text_counted(result.n, 'row'), result.r), 'chosen k', 'share of samples');
  line([1 1] * result.r, [0 1], 'Parent', ax, 'Color', [0.5 0.5 0.5], 'LineStyle', ':', ...
       'Tag', 'truth');
  for i = 1:numel(names)
    style = draw_style(i);
    shares = accumarray(result.k.(names{i}) - k(1) + 1, 1, [numel(k), 1]) / result.runs;
    line(k, shares, 'Parent', ax, style{:}, 'Tag', names{i});
  end
  set(ax, 'YLim', [0 1.02]);
  draw_ticks(ax, k(1), k(end));
  draw_key(ax, names);
end

function draw_key(ax, names)
  % In a margin of its own, since the host's legend of a dozen methods would cover the curves.
  limits = get(ax, 'XLim');
  x = limits(2) + diff(limits) * [0.02 0.05 0.08 0.1 0.42];
  set(ax, 'XLim', [limits(1), x(end)]);
  for i = 1:numel(names)
    [style, y] = deal(draw_style(i), 1.02 - 0.06 * i);
    line(x([1 3]), [y y], 'Parent', ax, style{:}, 'Marker', 'none');
    line(x(2), y, 'Parent', ax, style{:});
    text(x(4), y, text_method(names{i}), 'Parent', ax, 'Interpreter', 'none', 'FontSize', 9);
  end
end
