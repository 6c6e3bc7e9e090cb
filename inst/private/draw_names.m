function [names, room] = draw_names(view, columns, most)
%DRAW_NAMES The names of these COLUMNS, cut to MOST places, and the share of a figure's width for them.
%   Names that the cut would make alike show where they differ, or failing that their column's number.
  whole = arrayfun(@(j) whole_name(view, j), columns, 'UniformOutput', false);
  names = cellfun(@(name) text_short_name(name, most), whole, 'UniformOutput', false);
  for group = made_alike(names, whole)
    at = group{1};
    from = start_of_difference(whole(at));
    names(at) = cellfun(@(name) text_short_name(name, most, from), whole(at), 'UniformOutput', false);
  end
  groups = made_alike(names, whole);
  for i = [groups{:}]
    number = sprintf(' #%d', columns(i));
    names{i} = [text_short_name(whole{i}, most - numel(number)), number];
  end
  [~, widths] = cellfun(@(name) text_fit(name, most), names, 'UniformOutput', false);
  room = 0.0115 * max([widths{:}]);
end

function name = whole_name(view, j)
  % name_of has already cut the longest names, perhaps just where they differ.
  name = view.name_of(j);
  if ~isempty(strfind(name, '...'))
    name = text_shorten(text_unicode(view.Names{j}), Inf);
  end
end

function groups = made_alike(names, whole)
  % The positions of each set of equal NAMES that stand for more than one WHOLE name.
  groups = cellfun(@(name) find(strcmp(names(:).', name)), unique(names(:).'), 'UniformOutput', false);
  groups = groups(cellfun(@(at) numel(unique(whole(at))) > 1, groups));
  groups = reshape(groups, 1, []);
end

function from = start_of_difference(names)
  % The start of the word in which the names first differ, or a few places before that in a long word.
  lead = 4;
  letters = char(names);
  shared = find([any(letters ~= letters(1, :), 1), true], 1) - 1;
  [~, width] = text_fit(letters(1, 1:shared), Inf);
  from = numel(text_fit(letters(1, 1:shared), width - lead)) + 1;
  from = from + max([0, find(letters(1, from:shared) == ' ')]);
end
