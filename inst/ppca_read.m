function [X, names, info] = ppca_read(file, varargin)
%PPCA_READ Read a table of numbers from a file.
%   [X, NAMES, INFO] = PPCA_READ(FILE)
%   [X, NAMES, INFO] = PPCA_READ(FILE, NAME, VALUE, ...)
%
%   FILE is delimited text of up to 500 MB, as spreadsheets, R, pandas and survey
%   sites write it. The encoding, separator, decimal mark, header, and any rows
%   above or below the table are found. What is ambiguous, such as 1,234, is an
%   error that names the line and the option.
%
%   FILE may also be a workbook (.xlsx, .ods), or a file of SPSS (.sav), Stata
%   (.dta) or SAS (.sas7bdat). If one needs more software, the error names it.
%
%   X has the columns of numbers. Empty cells and words such as NA are NaN. So is
%   any other word among numbers, with a warning. NAMES has a name for each
%   column of X; without a header they are 'column 1' and so on.
%
%   A lower or upper triangle of correlations or covariances comes back as the
%   whole matrix, with ones if it has no diagonal.
%
%   Options, each of which overrides what would be found:
%     Delimiter     One character, or 'tab'. ' ' stands for any run of blanks.
%     Decimal       '.' or ','.
%     Encoding      Such as 'UTF-8', 'windows-1250' or 'Shift_JIS'.
%     HeaderRow     The line of the file that has the names, or 0 for none.
%     Columns       Those to read, by name or by their number in the file.
%     MissingCodes  More numbers or words that mean missing: {-99, 'refused'}.
%     Sheet         The sheet of a workbook, by name or by number. The default
%                   is the first that is not hidden.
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
%     triangle      Whether X was completed from a triangle.
%     sheet, sheets The name of the sheet that was read, and those of all.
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
  warn_latest(true);
  options = reading_options(caller, varargin);

  % Octave marks text as single- or double-quoted. Its own STRJOIN mixes the two, as does decoding a file.
  mixing = warning('off', 'Octave:mixed-string-concat');
  restore = onCleanup(@() warning(mixing.state, mixing.identifier));

  cells = read_cells(file, options);
  [X, names, info] = read_triangle(cells, options);
  if isempty(X)
    [X, names, info] = read_table(read_accounting_zeros(cells, options.MissingCodes), options);
  end
  warn_of_formulas(cells.sheet.unsaved, names, info, options);
  warn_latest(false);
end

function warn_of_formulas(unsaved, names, info, options)
  % A column of nothing but such formulas may not have reached X at all.
  unsaved = unsaved(isempty(options.Columns) | ismember(unsaved(:, 2), info.columns), :);
  if isempty(unsaved)
    return
  end
  [columns, first] = unique(unsaved(:, 2), 'first');
  [is_read, at] = ismember(columns, info.columns);
  titles = read_default_names(columns);
  titles(is_read) = names(at(is_read));
  describe = @(i) sprintf('''%s'' from line %d', text_shorten(titles{i}, 40), unsaved(first(i), 1));
  warn('ppca_read', 'formulas', ['the workbook has no saved value for %s, read as missing: %s. Open it in a ' ...
                                 'spreadsheet program, and save it.'], ...
       text_counted(size(unsaved, 1), 'formula'), text_first_few(1:numel(columns), describe, 5));
end

function [X, names, info] = read_table(cells, options)
  rows = read_row_kinds(cells);
  header = read_header(cells, rows, options.HeaderRow);
  body = read_body(cells, rows, header);
  [cells, lists, maybe_lists] = read_answer_lists(cells, body.rows, options.Decimal);
  columns = read_columns(cells, header, body.rows, options.Columns, lists);
  [X, decimal, unread] = read_numbers(cells, body.rows, columns, options);
  names = columns.names(columns.read);

  info = read_info(cells, decimal, header.line, columns.read, cells.line(body.rows));
  [info.labels, info.label_column] = deal(read_cell_texts(cells, body.rows, columns.label), columns.label);
  [info.text_columns, info.text_names] = deal(columns.text, columns.names(columns.text));
  [info.skipped, info.skipped_as] = deal(cells.line(body.skipped), body.skipped_as);
  [info.unread, info.units, info.identifiers] = deal(unread, cells.units(columns.read), read_identifiers(X, names));
  read_warnings(cells, header, body, columns, maybe_lists, info);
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
