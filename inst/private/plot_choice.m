function plot_choice(canvas, info)
%PLOT_CHOICE The eigenvalues against the edge of the noise, and the probability of each k.
  if ~isfield(info, 'probability')
    plot_eigenvalues(canvas, [0.12 0.12 0.83 0.79], info);
    return
  end
  plot_eigenvalues(canvas, [0.12 0.12 0.47 0.79], info);
  ax = draw_axes(canvas, [0.72 0.12 0.25 0.79], 'How sure', 'factors', 'probability');
  style = draw_style(1);
  k = (0:max(numel(info.probability) - 1, 1)).';
  probability = [info.probability; 0];
  plausible = ismember(k, info.plausible);
  bar(ax, k, probability(k + 1) .* ~plausible, 0.8, 'FaceColor', [0.7 0.7 0.7], 'EdgeColor', 'none', ...
      'Tag', 'implausible');
  bar(ax, k, probability(k + 1) .* plausible, 0.8, 'FaceColor', style{2}, 'EdgeColor', 'none', ...
      'Tag', 'plausible');
  set(ax, 'YLim', [0 1], 'YTick', 0:0.2:1);
  draw_ticks(ax, 0, min(k(end), max(info.plausible) + 4));
end

function plot_eigenvalues(canvas, position, info)
  [heading, quality] = text_chosen(info);
  ax = draw_axes(canvas, position, heading, 'factor', 'eigenvalue, in units of the noise');
  % A long run of minor factors would squeeze the clear ones into a corner.
  last = min(numel(info.eigenvalues), max(30, 3 * info.k));
  if last == 0
    return
  end
  j = 1:last;
  values = info.eigenvalues(j);
  line(j, values, 'Parent', ax, 'Color', [0.7 0.7 0.7], 'Tag', 'eigenvalues');
  curves = {line(j, info.edges(j), 'Parent', ax, 'Color', 'k', 'LineStyle', '--', ...
                 'LineWidth', 1.2, 'Tag', 'edge', 'DisplayName', 'edge of the noise')};
  kind = 1 + (j > info.k) + (j > info.detected);
  names = {quality, 'minor', 'noise'};
  for c = unique(kind)
    style = draw_style(c);
    curves{end + 1} = line(j(kind == c), values(kind == c), 'Parent', ax, style{1:4}, ...
                           'MarkerFaceColor', style{2}, 'MarkerSize', 6, 'LineStyle', 'none', ...
                           'Tag', names{c}, 'DisplayName', names{c});
  end
  if info.k > 0
    draw_choice(ax, info.k, values(info.k));
  end
  draw_ticks(ax, 1, last);
  scale_values(ax, [values; info.edges(j)]);
  curves = [curves{[2:end, 1]}];
  legend(ax, curves, get(curves, 'DisplayName'), 'Location', 'northeast');
end

function scale_values(ax, values)
  % The rule compares ratios, which a logarithmic axis shows as distances.
  limits = [max(min(values), 0.1) / 1.15, max(values) * 1.3];
  steps = {[1 1.5 2 3 5 7], [1 2 5], 1};
  decades = log10(limits(2) / limits(1));
  powers = 10 .^ (-1:1 + (decades > 8):ceil(log10(limits(2))));
  ticks = reshape(steps{1 + (decades > 1.5) + (decades > 3)}.' * powers, 1, []);
  ticks = ticks(ticks >= limits(1) & ticks <= limits(2));
  set(ax, 'YScale', 'log', 'YLim', limits, 'YTick', ticks, 'YMinorTick', 'off', ...
      'YTickLabel', arrayfun(@(t) sprintf('%g', t), ticks, 'UniformOutput', false));
end
