function [X, names, info] = read_triangle(cells, options)
%READ_TRIANGLE The whole matrix, if a file's CELLS are a triangle of correlations or covariances.
%   The results are those of PPCA_READ. All are empty for any other table.
  [X, names, info] = deal([]);
  margin = 50;  % rows of titles and notes, or columns of names
  [height, width] = deal(nnz(cells.reach), max(cells.reach));
  if height > width + margin || width > height + margin
    return
  end
  cells = without_stars(cells);
  [stairs, margins] = read_triangle_layout(cells, options.HeaderRow);
  if isempty(stairs)
    return
  end
  [steps, decimal] = step_values(cells, stairs, options);
  [X, is_guess] = read_triangle_matrix(steps, stairs.is_lower, margins);
  if isempty(X)
    if margins.is_ragged
      read_refuse(cells.file, cells.line(stairs.rows(1)), ['starts a triangle, but its numbers cannot be ' ...
                  'correlations or covariances. Check them, and the diagonal.']);
    end
    return
  end

  count = size(X, 1);
  has_diagonal = count == numel(stairs.rows);
  [lines, used, names] = deal(cells.line(stairs.rows), [stairs.rows; stairs.header], margins.with_diagonal);
  if ~has_diagonal
    bare_line = max([0; cells.line(stairs.bare)]);
    lines = circshift([lines; bare_line], double(stairs.is_lower));
    [used, names] = deal([used; stairs.bare], margins.without_diagonal);
  end
  unnamed = find(cellfun('isempty', names));
  names(unnamed) = read_default_names(unnamed);
  % The columns to the left of the whole matrix.
  before = max(stairs.lead, min(stairs.first) - 1 - (~has_diagonal && ~stairs.is_lower));
  chosen = 1:count;
  if ~isempty(options.Columns)
    chosen = read_wanted_columns(cells.file, options.Columns, [repmat({''}, 1, before), names]) - before;
    if any(chosen < 1)
      read_refuse(cells.file, [], 'has no variable in column %d. Leave it out of ''Columns''.', min(chosen) + before);
    end
  end
  [X, names] = deal(X(chosen, chosen), names(chosen));

  skipped = reshape(setdiff(1:numel(cells.line), used), [], 1);
  roles = {'title'; 'note'; 'blank'};
  info = read_info(cells, decimal, max([0; cells.line(stairs.header)]), before + chosen, lines(chosen));
  info.skipped = cells.line(skipped);
  info.skipped_as = roles(max(1 + (skipped > stairs.rows(1)), 3 * (cells.reach(skipped) == 0)));
  info.triangle = true;
  if stairs.lead > 0
    [info.labels, info.label_column] = deal(names.', find(cells.grid(stairs.rows(end), :), 1));
  end
  if strcmp(margins.dropped, 'reliabilities') && ~margins.agree
    warn('ppca_read', 'diagonal', ['the numbers in brackets were taken for reliabilities on the diagonal, and ' ...
                                   'became ones. If they are negative correlations, write them with a minus.']);
  end
  warn_of_doubts(cells, skipped(skipped > stairs.rows(end)), is_guess, has_diagonal);
end

function cells = without_stars(cells)
  % Those that mark significance, as in .45**.
  kinds = read_cell_kinds();
  [rows, columns] = find(cells.grid == kinds.word);
  index = cells.offset(rows(:)) + columns(:);
  if isempty(index) || isempty(strfind(cells.text, '*'))
    return
  end
  for stars = {'*', '**', '***'}
    [values, kind] = read_cell_values(cells.text, cells.bounds(index), cells.bounds(index + 1), stars{1});
    read = kind >= kinds.whole;
    cells.value(index(read)) = values(read);
    cells.grid(sub2ind(size(cells.grid), rows(read), columns(read))) = kind(read);
  end
end

function [steps, decimal] = step_values(cells, stairs, options)
  % A square matrix with the file's numbers in its lower or upper triangle, and zeros in the other.
  count = numel(stairs.rows);
  span = min(stairs.first):max(cells.reach(stairs.rows));
  [values, decimal] = read_numbers(cells, stairs.rows, struct('read', span, 'numeric', span), options);
  steps = zeros(count);
  for i = 1:count
    columns = i:count;
    if stairs.is_lower
      columns = 1:i;
    end
    steps(i, columns) = values(i, stairs.first(i) - span(1) + (1:numel(columns)));
  end
end

function warn_of_doubts(cells, below, is_guess, has_diagonal)
  kinds = read_cell_kinds();
  if is_guess
    readings = {'correlations without their diagonal', 'covariances with their diagonal'};
    warn('ppca_read', 'diagonal', ['the triangle was read as %s, but could also be %s. To settle it, ' ...
                                   'name its rows and columns, or write the ones of correlations.'], ...
         readings{1 + has_diagonal}, readings{2 - has_diagonal});
  end
  doubtful = below(read_count_true(cells.grid(below, :) >= kinds.whole, 2) > 1);
  if ~isempty(doubtful)
    warn('ppca_read', 'skippedRows', 'left out as no part of the triangle: line %s. info.skipped lists all.', ...
         text_first_few(doubtful, @(row) sprintf('%d (%s)', cells.line(row), read_quoted_line(cells, row)), 3));
  end
end
