function plot_comparison(canvas, result)
%PLOT_COMPARISON One panel for each criterion, with its choice ringed.
  names = fieldnames(result.k);
  across = ceil(sqrt(numel(names)));
  down = ceil(numel(names) / across);
  largest = max(cell2mat(struct2cell(result.k)));
  for i = 1:numel(names)
    [scores, k] = deal(result.scores.(names{i}), result.k.(names{i}));
    [column, row] = ind2sub([across, down], i);
    position = [(column - 0.68) / across, (down - row + 0.3) / down, 0.63 / across, 0.5 / down];
    % Parallel analysis scores the eigenvalues, which count from 1.
    first = double(strcmp(names{i}, 'parallel'));
    y_labels = {'score', 'margin'};
    ax = new_axes(canvas, position, sprintf('%s: %d', method_label(names{i}), k), 'k', ...
                  y_labels{first + 1});
    x = first + (0:size(scores, 1) - 1).';
    for c = 1:size(scores, 2)
      style = series_style(c);
      line(x, scores(:, c), 'Parent', ax, style{:}, 'Tag', names{i});
    end
    if k >= first
      mark_choice(ax, k, max(scores(x == k, :)));
    end
    last = min(x(end), max(20, 2 * largest));
    whole_ticks(ax, first, last);
    fit_scores(ax, scores(x <= last, :));
    set(ax, 'FontSize', 7);
  end
end
