function plot_comparison(canvas, result)
%PLOT_COMPARISON One panel for each criterion, with its choice ringed.
  names = fieldnames(result.k);
  across = min(ceil(sqrt(numel(names))), 3);
  down = ceil(numel(names) / across);
  largest = max(cell2mat(struct2cell(result.k)));
  for i = 1:numel(names)
    [scores, k] = deal(result.scores.(names{i}), result.k.(names{i}));
    [column, row] = ind2sub([across, down], i);
    position = [(column - 0.68) / across, 0.98 * (down - row + 0.33) / down, 0.63 / across, 0.46 / down];
    % Some rules score the eigenvalues, which count from 1.
    first = double(any(strcmp(names{i}, {'parallel', 'ekc', 'nest', 'onatski', 'choose'})));
    y_labels = {'score', 'margin'};
    ax = draw_axes(canvas, position, sprintf('%s: %d', text_method(names{i}), k), 'k', ...
                   y_labels{first + 1});
    x = first + (0:size(scores, 1) - 1).';
    if first
      line([0, numel(x) + 1], [0 0], 'Parent', ax, 'Color', [0.6 0.6 0.6]);
    end
    for c = 1:size(scores, 2)
      style = draw_style(c);
      line(x, scores(:, c), 'Parent', ax, style{:}, 'Tag', names{i});
    end
    if any(x == k)
      draw_choice(ax, k, max(scores(x == k, :)));
    end
    last = min(max([x; first]), max(20, 2 * largest));
    draw_ticks(ax, first, last);
    draw_score_axis(ax, scores(x <= last, :));
    set(ax, 'FontSize', 7);
  end
end
