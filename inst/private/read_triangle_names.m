function margins = read_triangle_names(cells, stairs)
%READ_TRIANGLE_NAMES What the names around a triangle say. STAIRS comes from READ_STAIRCASE.
%   with_diagonal, without_diagonal
%                 The names of the variables in either case, and '' where one has none.
%   has_diagonal  True or false if the margins tell, and otherwise empty.
%   agree, clash  Whether rows and columns both have names, and those are the same, or unrelated.
%   is_ragged     Whether the rows lengthen under no header, as those of no other table do.
  kinds = read_cell_kinds();
  count = numel(stairs.rows);
  beside = row_names(cells, stairs.rows, stairs.first);
  bare = row_names(cells, stairs.bare, stairs.lead + 1);
  above = cell(1, 0);
  if ~isempty(stairs.header)
    columns = find(cells.grid(stairs.header, :) ~= kinds.empty);
    if stairs.lead == 0 && numel(columns) > count && stairs.is_lower
      columns = columns(columns >= stairs.first(1));
    end
    above = read_cell_texts(cells, stairs.header, columns).';
    above = above(1 + any(strcmp(above(1:min(end, 1)), '#')):end);
  end
  is_numbered = ~isempty(above) && all(text_matches(above(2:end), '^\(?\d+[.)]?$'));

  has_diagonal = [];
  agree = false;
  if stairs.lead == 0
    if numel(above) == count + 1 || ~isempty(stairs.bare)
      has_diagonal = false;
    end
    [with_diagonal, other] = deal(fitted(above, count), fitted(above, count + 1));
    if ~stairs.is_lower && numel(above) == count
      other = [{''}, above];
    end
    without_diagonal = other;
  else
    % Without a diagonal, the rows lack the first variable of a lower triangle, or the last of an upper.
    [lacking, has_diagonal, agree] = compare(above, beside, stairs.is_lower);
    if ~isempty(bare) && ~isequal(has_diagonal, true)
      is_dashed = any(cells.grid(stairs.bare, :) == kinds.missing);
      if isempty(has_diagonal) && (is_dashed || ~isempty(above))
        has_diagonal = false;
      end
      lacking = bare;
    end
    [with_diagonal, without_diagonal] = deal(beside, circshift([beside, lacking], [0, double(stairs.is_lower)]));
  end
  margins = struct('with_diagonal', {with_diagonal}, 'without_diagonal', {without_diagonal}, ...
                   'has_diagonal', has_diagonal, 'agree', agree, ...
                   'clash', stairs.lead > 0 && ~isempty(above) && ~agree && ~is_numbered, ...
                   'is_ragged', isempty(above) && count > 2 && all(diff(cells.count(stairs.rows)) == 1));
end

function names = row_names(cells, rows, first)
  % The words before the FIRST number of each row.
  kinds = read_cell_kinds();
  names = cell(1, numel(rows));
  for i = 1:numel(rows)
    columns = find(cells.grid(rows(i), 1:min(first(i) - 1, end)) >= kinds.word);
    names{i} = strjoin(read_cell_texts(cells, rows(i), columns).', ' ');
  end
end

function names = fitted(names, count)
  % Too many words are a title, and not names.
  names = [names(1:end * (numel(names) <= count)), repmat({''}, 1, count)];
  names = names(1:count);
end

function [lacking, has_diagonal, agree] = compare(above, beside, is_lower)
  % The names above may start with one for the corner.
  [lacking, has_diagonal, agree] = deal({''}, [], true);
  count = numel(beside);
  ends_with = @(names) numel(above) >= numel(names) && all(strcmpi(above(end - numel(names) + 1:end), names));
  if isempty(above)
    agree = false;
  elseif ends_with(beside)
    % All the names of a lower triangle end so too, and then the one before is no corner.
    if is_lower && numel(above) > count
      lacking = above(end - count);
    else
      has_diagonal = true;
    end
  elseif is_lower && numel(above) >= count && ends_with(beside(1:end - 1))
    [lacking, has_diagonal] = deal(above(end - count + 1), false);
  elseif ~is_lower && ends_with([beside(2:end), above(end)])
    [lacking, has_diagonal] = deal(above(end), false);
  else
    agree = false;
  end
end
