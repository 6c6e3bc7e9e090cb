function cells = read_cells(file, options)
%READ_CELLS The cells of a file, as READ_SPLIT_CELLS gives them, and laid out in rows and columns.
%   grid(r, c) is the kind of a cell, and reach(r) the last column of row r that is not empty.
%   units has a text for each column. file, encoding and delimiter say what was read, and how.
%   takes_commas tells that a workbook's text has decimal commas, beside the points of its true numbers.
%   sheet comes from READ_WORKBOOK, and has no name for other files.
  format = read_signature(file);
  check_options(file, format, options);
  sheet = struct('name', '', 'names', {cell(1, 0)}, 'unsaved', zeros(0, 2));
  if isempty(format)
    [text, encoding] = read_text(file, options.Encoding);
  elseif strcmp(format.program, 'workbook')
    [text, sheet] = read_workbook(file, format, options.Sheet);
    encoding = format.program;
  else
    [text, is_text] = read_dataset(file, format, options.Encoding);
    encoding = format.program;
  end
  [text, delimiter] = drop_preamble(file, text, options.HeaderRow);
  if ~isempty(format)
    delimiter = char(9);
  elseif ~isempty(options.Delimiter)
    delimiter = options.Delimiter;
  elseif isempty(delimiter)
    delimiter = read_delimiter(text, options.Decimal);
  end
  cells = read_split_cells(text, delimiter);
  if ~isempty(cells.open_quote)
    read_refuse(file, 1 + numel(strfind(text(1:cells.open_quote), newline)), ...
                'has a quote (") that opens a cell and does not close it. Close or remove it.');
  end
  [cells.file, cells.encoding, cells.delimiter, cells.sheet] = deal(file, encoding, delimiter, sheet);
  [cells.grid, cells.reach] = lay_out(cells);
  cells.takes_commas = false;
  cells.grid = mark_missing(cells, options.MissingCodes);
  if isempty(format)
    cells = read_units(cells);
  elseif strcmp(format.program, 'workbook')
    cells = accept_commas(read_units(cells), options.Decimal);
  else
    cells = declare_kinds(cells, is_text);
  end
end

function check_options(file, format, options)
  is_workbook = ~isempty(format) && strcmp(format.program, 'workbook');
  if ~isempty(options.Sheet) && ~is_workbook && isfile(file)
    fail('ppca_read', 'option', '''Sheet'' is for workbooks, and ''%s'' is none. Leave it out.', file);
  elseif ~isempty(format) && ~is_workbook && (strcmp(options.Decimal, ',') || any(options.HeaderRow ~= 1))
    fail('ppca_read', 'option', ['''%s'' is %s, which stores its names and numbers as such. Leave out ' ...
                                 '''Decimal'' and ''HeaderRow''.'], file, format.name);
  end
end

function cells = accept_commas(cells, decimal)
  % A sheet may hold 1,5 as text, which comes in quotes. Its true numbers have a point either way.
  kinds = read_cell_kinds();
  commas = cells.grid == kinds.comma | cells.grid == kinds.maybe_comma;
  if ~any(commas(:)) || strcmp(decimal, '.')
    return
  end
  is_text = reshape(cells.text(cells.bounds(1:end - 1) + 1) == '"', size(cells.grid, 2), []).';
  if strcmp(decimal, ',') || (any(cells.grid(:) == kinds.comma) && ~any(cells.grid(is_text) == kinds.point))
    cells.grid(is_text & (cells.grid == kinds.point | cells.grid == kinds.maybe_point)) = kinds.word;
    cells.takes_commas = true;
  end
end

function cells = declare_kinds(cells, is_text)
  % A statistics package says what its columns hold: the string 007 is no number, and 1.234 is no 1234.
  kinds = read_cell_kinds();
  cells.grid(cells.grid == kinds.maybe_point) = kinds.point;
  cells.grid(1, :) = kinds.word;
  cells.grid(:, is_text) = kinds.word;
  cells.units = repmat({''}, size(is_text));
end

function [text, delimiter] = drop_preamble(file, text, header_line)
  % Empties Excel's line "sep=;" and the lines above a given header. The others keep their numbers.
  delimiter = '';
  start = char(min(uint8(text(1:min(end, 12))), 127));
  declared = regexpi(start, '^"?sep=([^\w\n"])"?[\n,;\t]', 'tokens', 'once');
  dropped = max([header_line - 1, 0]);
  if ~isempty(declared)
    [delimiter, dropped] = deal(declared{1}, max(dropped, 1));
  end
  if dropped > 0
    ends = strfind(text, newline);
    if header_line > numel(ends)
      read_refuse(file, [], 'has only %s, but ''HeaderRow'' is %d.', ...
                  text_counted(numel(ends), 'line'), header_line);
    end
    text = [repmat(newline, 1, dropped), text(ends(dropped) + 1:end)];
  end
end

function [grid, reach] = lay_out(cells)
  kinds = read_cell_kinds();
  [width, longest] = max(cells.count);
  if all(cells.count == width)
    grid = reshape(cells.kind, width, []).';
  elseif width * numel(cells.count) <= 100 * numel(cells.kind) + 1e7
    grid = repmat(kinds.empty, width, numel(cells.count));
    grid((1:width).' <= cells.count.') = cells.kind;
    grid = grid.';
  else
    read_refuse(cells.file, cells.line(longest), ...
                'has %d cells, far more than the other lines. Mend it.', width);
  end
  reach = cells.count;
  open = cells.kind(cells.offset + cells.count) == kinds.empty;
  [filled, from_end] = max(grid(open, end:-1:1) ~= kinds.empty, [], 2);
  reach(open) = (width + 1 - from_end) .* filled;
end

function grid = mark_missing(cells, codes)
  kinds = read_cell_kinds();
  grid = cells.grid;
  words = codes(cellfun('isclass', codes, 'char'));
  if ~isempty(words)
    [rows, columns] = find(grid == kinds.word);
    coded = ismember(lower(read_cell_texts(cells, rows, columns)), lower(strtrim(words)));
    grid(sub2ind(size(grid), rows(coded), columns(coded))) = kinds.missing;
  end
end
