function [X, names, info] = ppca_read(file, varargin)
%PPCA_READ Read a table of numbers from a file.
%   [X, NAMES, INFO] = PPCA_READ(FILE)
%   [X, NAMES, INFO] = PPCA_READ(FILE, NAME, VALUE, ...)
%
%   FILE is delimited text of up to 500 MB, as spreadsheets, R, pandas and survey
%   sites write it. The encoding, separator, decimal mark, header, and any rows
%   above or below the table are found. What is ambiguous, such as 1,234, is an
%   error that names the line and the option. A workbook needs MATLAB, or
%   Octave's package io; its first sheet is read.
%
%   X has the columns of numbers. Empty cells and words such as NA are NaN. So is
%   any other word among numbers, with a warning. NAMES has a name for each
%   column of X; without a header they are 'column 1' and so on.
%
%   Options, each of which overrides what would be found:
%     Delimiter     One character, or 'tab'. ' ' stands for any run of blanks.
%     Decimal       '.' or ','.
%     Encoding      Such as 'UTF-8', 'windows-1250' or 'Shift_JIS'.
%     HeaderRow     The line of the file that has the names, or 0 for none.
%     Columns       Those to read, by name or by their number in the file.
%     MissingCodes  More numbers or words that mean missing: {-99, 'refused'}.
%
%   INFO records each decision:
%     encoding, delimiter, decimal, header_row
%                   Those that were found or given.
%     columns, lines
%                   Where in the file each column and row of X stands.
%     labels        A text for each row, from the first column of text or from
%                   an unnamed first column; label_column is its number.
%     text_columns, text_names
%                   The columns that were left out because they hold text.
%     skipped, skipped_as
%                   The lines that were passed over, and what each was taken for.
%     unread        The row and column in X of each word that became NaN.
%     identifiers   The columns of X that only number the rows.
%     units         For each column of X, what stood beside its numbers, as '%'.
%
%   Example:
%     file = [tempname() '.csv'];
%     stream = fopen(file, 'w');
%     fprintf(stream, 'name;height;weight\nAda;1,62;55\nBo;1,80;NA\n');
%     fclose(stream);
%     [X, names, info] = ppca_read(file)
%     delete(file);
%
%   See also PPCA_CHOOSE, PPCA_SBIC, PPCA_DATASET.

  caller = 'ppca_read';
  check_count(caller, nargin, 1, Inf, 'file, ...');
  [file, is_text] = text_of(file);
  if ~is_text
    fail(caller, 'type', 'the first argument must be the name of a file.');
  end
  options = reading_options(caller, varargin);

  cells = read_cells(file, options);
  rows = read_row_kinds(cells);
  header = read_header(cells, rows, options.HeaderRow);
  body = read_body(cells, rows, header);
  columns = read_columns(cells, header, body.rows, options.Columns);
  [X, decimal, unread] = read_numbers(cells, body.rows, columns, options);
  names = columns.names(columns.read);

  info = struct( ...
    'file', file, 'encoding', cells.encoding, 'delimiter', cells.delimiter, 'decimal', decimal, ...
    'header_row', header.line, 'columns', columns.read, 'lines', cells.line(body.rows), ...
    'labels', {read_cell_texts(cells, body.rows, columns.label)}, 'label_column', columns.label, ...
    'text_columns', columns.text, 'text_names', {columns.names(columns.text)}, ...
    'skipped', cells.line(body.skipped), 'skipped_as', {body.skipped_as}, 'unread', unread, ...
    'units', {cells.units(columns.read)}, 'identifiers', read_identifiers(X, names));
  read_warnings(cells, header, body, columns, info);
end

function options = reading_options(caller, args)
  options = struct('Delimiter', '', 'Decimal', '', 'Encoding', '', 'HeaderRow', [], 'Columns', [], ...
                   'MissingCodes', {{}}, 'Sheet', []);
  given = options_parse(caller, args);
  for name = fieldnames(given).'
    options.(name{1}) = given.(name{1});
  end
  if isfield(given, 'Columns') && isempty(given.Columns)
    fail(caller, 'option', '''Columns'' must have at least one column.');
  end
  spelled = {'tab', char(9); '\t', char(9); 'space', ' '; 'comma', ','; 'semicolon', ';'};
  known = strcmpi(options.Delimiter, spelled(:, 1));
  if any(known)
    options.Delimiter = spelled{known, 2};
  end
  if numel(options.Delimiter) > 1 || any(double(options.Delimiter) > 127) || ...
     any(ismember(options.Delimiter, ['0':'9', '"', char([10 13])]))
    fail(caller, 'option', '''Delimiter'' must be ''tab'', or one ASCII character such as '';''.');
  end
end
