function plot_assessment(canvas, result, view)
%PLOT_ASSESSMENT The residual correlations as a grid of colours, for the worst fitted columns.
  most = 30;
  notable = 0.05;  % residuals below this are by custom ignored
  heading = 'Residual correlations';
  if isempty(result.residuals)
    draw_remark(canvas, heading, 'variable', 'variable', 'too many columns to keep the residuals');
    return
  end
  if ~isnan(result.srmr)
    heading = sprintf('%s (SRMR %.3f)', heading, result.srmr);
  end
  R = result.residuals(result.columns, result.columns);
  R(isnan(R)) = 0;
  % By the largest residual, so that both columns of a bad pair are among those shown.
  [~, order] = sort(max(abs(R), [], 1), 'descend');
  shown = order(1:min(end, most));
  if ~view.Sort
    shown = sort(shown);
  end
  R = R(shown, shown);

  count = numel(shown);
  [names, room] = draw_names(view, result.columns(shown), 28);
  names = arrayfun(@(i) sprintf('%s (%d)', names{i}, i), 1:count, 'UniformOutput', false);
  ax = draw_axes(canvas, [0.15 + room, 0.11, 0.77 - room, 0.81], heading, ...
                 'variable, as numbered on the left', ...
                 text_variables(count, numel(result.columns), 'worst fitted'));
  set(ax, 'FontSize', 9 - 2 * (count > 20), 'XTick', 1:1 + (count > 15):count);
  has_room = count <= 20 * (0.77 - room);
  draw_grid(ax, R, 'residuals', max(2 * notable, max(abs(R(:)))), has_room & abs(R) >= notable);
  draw_row_labels(canvas, ax, names);
end
