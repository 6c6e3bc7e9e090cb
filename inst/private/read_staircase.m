function stairs = read_staircase(cells, header_line)
%READ_STAIRCASE Where the numbers of a file form a triangle, or [] if they do not.
%   rows, first  Its rows of CELLS, and the column of the first number in each.
%   is_lower     Whether the rows grow by one number each. Otherwise they shrink.
%   lead         How many columns have the names of its rows.
%   bare         The row that a triangle without a diagonal leaves without numbers, or empty.
%   header       The row of names above it, or empty. HEADER_LINE is the option HeaderRow.
  kinds = read_cell_kinds();
  is_number = cells.grid >= kinds.whole;
  is_number(ismember(cells.line, header_line), :) = false;
  numbering = [];
  if isempty(header_line)
    numbering = numbering_row(cells, is_number);
  end
  is_number([numbering; moment_rows(cells, is_number)], :) = false;
  stairs = steps(cells, is_number);
  if isempty(stairs)
    % The rows may be numbered.
    numbered = find(is_number(:, 1));
    if numel(numbered) < 2 || any(diff(cells.value(cells.offset(numbered) + 1)) ~= 1)
      return
    end
    is_number(:, 1) = false;
    stairs = steps(cells, is_number);
  end
  if ~isempty(stairs)
    stairs = add_margins(cells, stairs, numbering, header_line);
    if ~stands_alone(cells, stairs, is_number)
      stairs = [];
    end
  end
end

function row = numbering_row(cells, is_number)
  % Journals head the columns 1, 2, 3.
  row = find(read_count_true(is_number, 2) > 2, 1);
  values = cells.value(cells.offset(row) + find(is_number(row, :)).');
  if isempty(values) || ~any(values(1) == 0:2) || any(diff(values) ~= 1)
    row = [];
  end
end

function rows = moment_rows(cells, is_number)
  % Means and standard deviations below the triangle could pass for its next step.
  rows = find(any(is_number, 2), 2, 'last');
  if ~text_matches({strjoin(read_cell_texts(cells, rows, 1).', '|')}, '^(m|means?)\|(sd|s\.d|std|standard)')
    rows = [];
  end
end

function stairs = steps(cells, is_number)
  kinds = read_cell_kinds();
  stairs = [];
  counts = read_count_true(is_number, 2);
  filled = find(counts > 0);
  if numel(filled) < 2
    return
  end
  [rising, falling] = deal(longest_run(counts(filled)), longest_run(flipud(counts(filled))));
  is_lower = numel(rising) >= numel(falling);
  rows = filled(rising);
  if ~is_lower
    rows = flipud(filled(end + 1 - falling));
  end
  if numel(rows) < 2 || nnz(cells.reach(rows(1):rows(end))) > numel(rows)
    return
  end
  [~, first] = max(is_number(rows, :), [], 2);
  last = first + counts(rows) - 1;
  columns = 1:size(is_number, 2);
  is_filled = cells.grid(rows, :) >= kinds.word;
  is_name = is_filled & columns < first;
  lead = max([0, find(any(is_name, 1), 1, 'last')]);
  % Between blanks, a name of several words moves the numbers along.
  is_aligned = ((all(first == first(1)) || (~is_lower && all(last == last(1)))) && lead < min(first)) || ...
               (cells.delimiter == ' ' && all(is_name(:, 1)));
  if is_aligned && ~any(any(is_filled & columns > last))
    stairs = struct('rows', rows, 'first', first, 'is_lower', is_lower, 'lead', lead);
  end
end

function run = longest_run(counts)
  % Of the places where COUNTS go 1, 2, 3 and so on.
  starts = find([true; diff(counts) ~= 1]);
  lengths = diff([starts; numel(counts) + 1]) .* (counts(starts) == 1);
  [longest, at] = max(lengths);
  run = starts(at) + (0:longest - 1).';
end

function stairs = add_margins(cells, stairs, numbering, header_line)
  kinds = read_cell_kinds();
  above = find(cells.reach(1:stairs.rows(1) - 1) > 0);
  bare = above(max(end, 1):end);
  if ~stairs.is_lower
    bare = stairs.rows(end) + find(cells.reach(stairs.rows(end) + 1:end) > 0, 1);
  end
  is_filled = cells.grid(bare, :) >= kinds.word;
  if any(is_filled(stairs.lead + 1:end)) || any(is_filled) ~= (stairs.lead > 0) || ...
     any(ismember(cells.line(bare), header_line)) || ...
     any(text_matches(read_cell_texts(cells, bare, 1), '^(table|notes?|source)( |[.:]|$)|correlation|covariance'))
    bare = [];
  end
  stairs.bare = bare;
  above = above(~ismember(above, bare));
  if isempty(header_line)
    % A title has fewer cells than the triangle has columns.
    names = read_count_true(cells.grid(above, :) >= kinds.word, 2);
    words = read_count_true(cells.grid(above, :) == kinds.word, 2);
    count = numel(stairs.rows);
    fits = names >= count & names <= count + 2 & (words > names / 2 | ismember(above, numbering));
    stairs.header = above(find(fits, 1, 'last'));
  else
    stairs.header = above(cells.line(above) == header_line);
  end
end

function alone = stands_alone(cells, stairs, is_number)
  % Any other row with numbers must be a title or a note. Otherwise the steps are a few rows of data.
  kinds = read_cell_kinds();
  others = setdiff(find(any(is_number, 2)), [stairs.rows; stairs.header]);
  [above, below] = deal(others(others < stairs.rows(1)), others(others > stairs.rows(end)));
  last_break = max([0; stairs.header(:); find(cells.reach(1:stairs.rows(1)) == 0)]);
  note = '^((m|means?|sd|s\.d|std\w*|standard|variances?|n|alpha|totals?|notes?|source)([ .:=]|$)|[*#])';
  alone = all(cells.grid(others, 1) == kinds.word) && all(read_count_true(is_number(above, :), 2) <= 2) && ...
          (stairs.lead == 0 || all(above < last_break)) && ...
          all(text_matches(read_cell_texts(cells, below, 1), note));
end
