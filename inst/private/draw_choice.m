function draw_choice(ax, k, value)
%DRAW_CHOICE Ring the chosen point.
  line(k, value, 'Parent', ax, 'LineStyle', 'none', 'Marker', 'o', 'MarkerSize', 11, ...
       'Color', 'k', 'LineWidth', 1.5, 'Tag', 'winner');
end
