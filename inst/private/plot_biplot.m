function plot_biplot(canvas, model, scores, view)
%PLOT_BIPLOT The rows' scores on two factors as points, and the columns' loadings as arrows.
  [most_points, most_arrows] = deal(5000, 24);
  noun = text_noise(model.noise);
  if model.k == 0
    draw_remark(canvas, 'Biplot', noun, noun, 'no loadings');
    return
  end
  factors = view.Factors;
  if isempty(factors)
    factors = 1:min(model.k, 2);
  end
  model.loadings = model.loadings(:, factors);
  columns = result_strongest(model, numel(factors), most_arrows);
  n = size(scores, 1);
  points = scores(round(linspace(1, n, min(n, most_points))), factors);
  radius = max([2; 0.8 * abs(points(:))]);
  tips = radius * model.loadings(columns, :);
  labels = arrayfun(@(j) sprintf('%s %d', noun, j), factors, 'UniformOutput', false);
  if isscalar(factors)
    % With no second factor, the points and the arrows are spread out in their own order.
    spread = @(count) radius * (1 - 2 * (1:count).' / (count + 1));
    [points(:, 2), tips(:, 2)] = deal(spread(size(points, 1)), spread(numel(columns)));
    labels{2} = 'order';
  end

  heading = sprintf('Biplot of %s and %s', part_of(size(points, 1), n, 'row'), ...
                    part_of(numel(columns), numel(model.columns), 'variable'));
  ax = draw_axes(canvas, [0.09 0.11 0.88 0.81], heading, labels{:});
  [names, room] = draw_names(view, columns, 22);
  % The remark on the scale needs a line of room below the circle.
  reach = max(1.15 * radius, 1.05 * max(abs([points(:); tips(:)])));
  % The names stand in a margin on either side. Both axes have one scale, so that angles are true.
  extent = get(canvas, 'Position') .* get(ax, 'Position');
  half_width = reach * max(1 / (0.94 - 1.8 * room), extent(3) / extent(4));
  half_height = half_width * extent(4) / extent(3);
  set(ax, 'XLim', [-1 1] * half_width, 'YLim', [-1 1] * half_height);
  line(points(:, 1), points(:, 2), 'Parent', ax, 'LineStyle', 'none', 'Marker', 'o', ...
       'MarkerSize', 2 + 2 * (size(points, 1) < 100), 'Color', [0.62 0.76 0.88], 'Tag', 'scores');
  draw_scale(ax, radius, numel(factors));
  draw_arrows(ax, [0 * tips(:, 1), tips(:, 2) * isscalar(factors)], tips, radius / 25);
  names = draw_literal(canvas, names);
  for side = [-1 1]
    at = find((tips(:, 1) >= 0) == (side > 0));
    write_names(ax, names(at), tips(at, :), side * reach, half_height);
  end
end

function text = part_of(shown, total, noun)
  text = text_counted(total, noun);
  if shown < total
    text = sprintf('%d of %s', shown, text);
  end
end

function draw_scale(ax, radius, dimensions)
  % Where a loading of 1 would end.
  angles = linspace(0, 2 * pi, 121);
  [x, y] = deal(cos(angles), sin(angles));
  if dimensions == 1
    [x, y] = deal([-1 -1 NaN 1 1], [-1 1 NaN -1 1]);
    set(ax, 'YTick', []);
  end
  line(radius * x, radius * y, 'Parent', ax, 'Color', [0.5 0.5 0.5], 'LineStyle', ':');
  text(0, -radius, 'dotted: a loading of 1', 'Parent', ax, 'FontSize', 7, 'Color', [0.4 0.4 0.4], ...
       'HorizontalAlignment', 'center', 'VerticalAlignment', 'top');
end

function draw_arrows(ax, starts, tips, head)
  [from, to] = deal(complex(starts(:, 1), starts(:, 2)), complex(tips(:, 1), tips(:, 2)));
  barb = @(turn) to - head * sign(to - from) * exp(1i * turn);
  gap = complex(NaN(size(to)), NaN);
  path = reshape([from, to, barb(0.4), gap, to, barb(-0.4), gap].', [], 1);
  style = draw_style(2);
  line(real(path), imag(path), 'Parent', ax, style{1:2}, 'LineWidth', 1.2, 'Tag', 'loadings');
end

function write_names(ax, names, tips, x, half_height)
  % Each name is as near the height of its arrow as the others allow.
  spacing = half_height / 14;
  [y, order] = sort(tips(:, 2));
  steps = spacing * (1:numel(y)).';
  y = (cummax(y - steps) + flipud(cummin(flipud(y - steps)))) / 2;
  y = min(max(y, -half_height), half_height - spacing * (numel(y) + 1)) + steps;
  alignments = {'right', 'left'};
  for i = 1:numel(y)
    line([tips(order(i), 1), x], [tips(order(i), 2), y(i)], 'Parent', ax, 'Color', [0.75 0.75 0.75]);
    text(1.02 * x, y(i), names{order(i)}, 'Parent', ax, 'Interpreter', 'none', 'FontSize', 8, ...
         'HorizontalAlignment', alignments{1 + (x > 0)});
  end
end
