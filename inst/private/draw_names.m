function [names, room] = draw_names(name_of, columns, most)
%DRAW_NAMES The names of these COLUMNS, cut to MOST places, and the share of a figure's width for them.
  names = arrayfun(@(j) text_short_name(name_of(j), most), columns, 'UniformOutput', false);
  [~, widths] = cellfun(@(name) text_fit(name, most), names, 'UniformOutput', false);
  room = 0.0115 * max([widths{:}]);
end
