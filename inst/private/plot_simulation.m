function plot_simulation(canvas, result)
%PLOT_SIMULATION The share of runs in which each criterion chose each k.
  names = fieldnames(result.k);
  chosen = cell2mat(struct2cell(result.k));
  k = max(min([chosen; result.r]) - 1, 0):max([chosen; result.r]) + 1;
  ax = new_axes(canvas, [0.12 0.13 0.84 0.77], ...
                sprintf('%s of %s; the true k is %d', counted(result.runs, 'sample'), ...
                        counted(result.n, 'row'), result.r), 'chosen k', 'share of samples');
  line([1 1] * result.r, [0 1], 'Parent', ax, 'Color', [0.5 0.5 0.5], 'LineStyle', ':', ...
       'Tag', 'truth');
  curves = cell(size(names));
  for i = 1:numel(names)
    style = series_style(i);
    shares = accumarray(result.k.(names{i}) - k(1) + 1, 1, [numel(k), 1]) / result.runs;
    curves{i} = line(k, shares, 'Parent', ax, style{:}, 'Tag', names{i});
  end
  set(ax, 'YLim', [0 1.02]);
  whole_ticks(ax, k(1), k(end) + ceil(numel(k) / 4));  % with room for the legend
  legend(ax, [curves{:}], cellfun(@method_label, names, 'UniformOutput', false), ...
         'Location', 'northeast');
end
