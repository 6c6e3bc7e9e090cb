function style = draw_style(i)
%DRAW_STYLE Line properties of series I: Okabe and Ito's colour-blind-safe palette, and a marker.
  colours = [0 114 178; 213 94 0; 0 158 115; 204 121 167; 230 159 0; 86 180 233; 0 0 0] / 255;
  markers = 'os^dvp+x*h';
  style = {'Color', colours(mod(i - 1, 7) + 1, :), 'Marker', markers(mod(i - 1, 10) + 1), ...
           'MarkerSize', 4, 'LineWidth', 1.2};
end
