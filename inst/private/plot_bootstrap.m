function plot_bootstrap(canvas, result, view)
%PLOT_BOOTSTRAP A panel for each factor, with the loadings and their intervals.
  most_panels = 6;
  noun = text_noise(result.noise);
  level = sprintf('%.4g%% intervals', 100 * (1 - result.alpha));
  if result.k == 0
    draw_remark(canvas, ['Loadings with ' level], 'loading', 'variable', 'no loadings');
    return
  end
  factors = view.Factors;
  if isempty(factors)
    factors = 1:min(result.k, most_panels);
  end
  rows = result_strongest(setfield(result, 'loadings', result.loadings(:, factors)), numel(factors), 40);
  [names, room] = draw_names(view, rows, 28);
  width = (0.89 - room) / numel(factors);
  ends = [result.lower(rows, factors), result.upper(rows, factors), result.loadings(rows, factors)];
  limits = [min([ends(:); -0.1]), max([ends(:); 1])] + [-0.08 0.08];
  y_label = text_variables(numel(rows), numel(result.columns), 'strongest');
  for i = 1:numel(factors)
    heading = sprintf('%c%d', upper(noun(1)), factors(i));
    if numel(factors) < result.k
      heading = sprintf('%s of %d', heading, result.k);
    end
    ax = draw_axes(canvas, [0.1 + room + (i - 1) * width, 0.11, 0.9 * width, 0.81], heading, '', '');
    set(ax, 'XLim', limits, 'YLim', [0.5, numel(rows) + 0.5], 'YDir', 'reverse', 'YTick', [], ...
        'XTick', -2:0.5 * (1 + (width / diff(limits) < 0.13)):2, 'FontSize', 9 - 2 * (numel(rows) > 25));
    draw_intervals(ax, result.loadings(rows, factors(i)), result.lower(rows, factors(i)), ...
                   result.upper(rows, factors(i)), view.Cutoff);
    if i == 1
      ylabel(ax, y_label);
      draw_row_labels(canvas, ax, names);
    end
    if i == ceil(numel(factors) / 2)
      xlabel(ax, ['loadings with ' level], 'Interpreter', 'none');
    end
  end
end

function draw_intervals(ax, loadings, lower, upper, cutoff)
  % Small loadings are grey, and a faint rule leads from each name to its interval.
  y = (1:numel(loadings)).';
  gap = NaN(size(y));
  segments = @(from, to, at) {reshape([from(at), to(at), gap(at)].', [], 1), ...
                              reshape([y(at), y(at), gap(at)].', [], 1), 'Parent', ax};
  limits = get(ax, 'XLim');
  rules = segments(limits(1) + 0 * y, limits(2) + 0 * y, y);
  line(rules{:}, 'Color', [0.93 0.93 0.93]);
  line([0 0], get(ax, 'YLim'), 'Parent', ax, 'Color', [0.4 0.4 0.4]);
  style = draw_style(1);
  colours = {[0.6 0.6 0.6], style{2}};
  is_large = abs(loadings) >= cutoff;
  for large = unique(is_large).'
    at = find(is_large == large);
    intervals = segments(lower, upper, at);
    line(intervals{:}, 'Color', colours{1 + large}, 'LineWidth', 1.5, 'Tag', 'intervals');
    line(loadings(at), y(at), 'Parent', ax, 'LineStyle', 'none', 'Marker', 'o', 'MarkerSize', 3, ...
         'Color', colours{1 + large}, 'MarkerFaceColor', colours{1 + large}, 'Tag', 'loadings');
  end
end
