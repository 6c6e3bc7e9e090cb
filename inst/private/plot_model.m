function plot_model(canvas, model, view)
%PLOT_MODEL The loadings as a grid of colours, with their values where there is room.
  noun = text_noise(model.noise);
  heading = ['Loadings of ' text_counted(model.k, noun)];
  if model.k == 0
    draw_remark(canvas, heading, noun, 'variable', 'no loadings');
    return
  end
  rows = result_strongest(model, model.k, 40);
  [names, room] = draw_names(view, rows, 34);
  ax = draw_axes(canvas, [0.1 + room, 0.11, 0.82 - room, 0.81], heading, noun, ...
                 text_variables(numel(rows), numel(model.columns), 'strongest'));
  set(ax, 'FontSize', 9 - 2 * (numel(rows) > 25));
  draw_ticks(ax, 1, model.k);
  loadings = model.loadings(rows, :);
  has_room = model.k <= 16 * (0.82 - room) && numel(rows) <= 30;
  draw_grid(ax, loadings, 'loadings', max(1, max(abs(loadings(:)))), ...
            has_room & abs(loadings) >= view.Cutoff);
  draw_row_labels(canvas, ax, names);
end
