function names = read_header_names(cells, rows, row)
%READ_HEADER_NAMES The names in a ROW of CELLS, each above its column, or {} if they do not fit the data.
%   ROWS comes from READ_ROW_KINDS.
  names = read_cell_texts(cells, row, 1:cells.reach(row)).';
  count = cells.count(row);
  % NumPy starts its header with "# ".
  if strcmp(names{1}, '#') && count == rows.width + 1
    [names, count] = deal(names(2:end), count - 1);
  elseif strncmp(names{1}, '# ', 2) && rows.comment(row) && ~strncmpi(names{1}, '# of ', 5)
    names{1} = names{1}(3:end);
  end

  data = row + find(rows.numbers(row + 1:end) > 0);
  if isempty(data) || isempty(names)
    return
  end
  if numel(names) > max(cells.count(data))
    names = {};
  elseif count == rows.width - 1 && lacks_first_name(cells, data, rows.width)
    names = [{''}, names];
  elseif count < rows.width && count < max(cells.reach(data(cells.count(data) == rows.width)))
    names = {};
  end
end

function lacks = lacks_first_name(cells, data, width)
  % As R writes it. An empty column points to a spare separator instead, unless R's quotes are there.
  kinds = read_cell_kinds();
  filled = any(cells.grid(data, 1:width) ~= kinds.empty, 1);
  is_quoted = cells.text(cells.bounds(cells.offset(data(1)) + 1) + 1) == '"';
  lacks = filled(end) && (all(filled) || is_quoted) && read_has_row_names(cells, data);
end
