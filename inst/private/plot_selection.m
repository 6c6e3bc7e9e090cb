function plot_selection(canvas, info)
%PLOT_SELECTION The scree plot, the posterior over k, and the criteria.
  k = (0:size(info.scores, 1) - 1).';
  % A long flat tail would squeeze the interesting part into a corner.
  last = min(find(any(~isnan(info.scores), 2), 1, 'last') - 1, max(30, 3 * info.k));

  ax = draw_axes(canvas, [0.14 0.73 0.33 0.19], 'Scree plot', 'component', 'eigenvalue');
  style = draw_style(1);
  plot_scree(ax, info.eigenvalues, info.k, style);

  ax = draw_axes(canvas, [0.63 0.73 0.33 0.19], 'Posterior', 'k', 'probability');
  bar(ax, k, sum(info.posterior, 2), 0.8, 'FaceColor', style{2}, 'EdgeColor', 'none', ...
      'Tag', 'posterior');
  set(ax, 'YLim', [0 1], 'YTick', 0:0.5:1);
  draw_ticks(ax, 0, last);

  [noun, family] = text_noise(info.noise_names{info.noise});
  ax = draw_axes(canvas, [0.14 0.11 0.82 0.34], ...
                 sprintf('The sBIC chooses %s (%s)', text_counted(info.k, noun), family), 'k', 'score');
  count = numel(info.noise_names);
  curves = cell(2, count);
  for c = 1:count
    style = draw_style(c);
    curves{1, c} = line(k, info.scores(:, c), 'Parent', ax, style{:}, 'Tag', 'sbic', ...
                        'DisplayName', ['sBIC, ' info.noise_names{c}]);
    curves{2, c} = line(k, info.bic(:, c), 'Parent', ax, style{1:2}, 'LineStyle', '--', 'LineWidth', 2, ...
                        'Tag', 'bic', 'DisplayName', ['BIC, ' info.noise_names{c}]);
  end
  draw_choice(ax, info.k, info.scores(info.k + 1, info.noise));
  draw_ticks(ax, 0, last);
  % The first few scores lie so far below the rest that they would flatten the peak.
  near = max(info.k, 1):last + 1;
  draw_score_axis(ax, [info.scores(near, :), info.bic(near, :)]);
  curves = [curves{:}];
  % The curves leave room under a central peak, and across from one at either end.
  places = {'northeast', 'south', 'northwest'};
  legend(ax, curves, get(curves, 'DisplayName'), 'Location', ...
         places{1 + (info.k > last / 4) + (info.k > 3 * last / 4)});
end

function plot_scree(ax, values, k, style)
  if isempty(values)
    set(ax, 'XLim', [0 1], 'YLim', [0 1], 'XTick', [], 'YTick', []);
    text(0.5, 0.5, 'The fit needed none.', 'Parent', ax, 'HorizontalAlignment', 'center');
    return
  end
  shown = min(numel(values), max(30, 3 * k));
  line(1:numel(values), values, 'Parent', ax, style{:}, 'Tag', 'eigenvalues');
  if k > 0
    draw_choice(ax, k, values(k));
  end
  if values(shown) > 0 && values(1) > 1e3 * values(shown)
    set(ax, 'YScale', 'log');
  end
  draw_ticks(ax, 1, shown);
end
