function [text, sheet] = read_workbook(file, format, wanted)
%READ_WORKBOOK The WANTED sheet of a workbook as text with tabs, through the host's own reader.
%   FORMAT comes from READ_SIGNATURE. Lines and columns have the numbers that they have in the sheet.
%   SHEET has its number and name, the names of all, and the row and column of each unsaved formula.
  in_octave = exist('OCTAVE_VERSION', 'builtin');
  if in_octave
    load_io(file);
  end
  [copy, folder, remover] = read_scratch_copy(file, format.type);
  choose = @(names, hidden) chosen_sheet(file, reshape(names, 1, []), hidden, wanted);
  try
    if ~in_octave
      [values, sheet] = by_matlab(copy, choose);
    elseif strcmp(format.type, 'xls')
      [values, sheet] = by_java(file, copy, choose);
    else
      [values, sheet] = read_workbook_io(file, copy, folder, format.type, choose);
    end
  catch problem
    if strncmp(problem.identifier, 'ppca_sbic:', 10)
      rethrow(problem);
    end
    read_refuse(file, [], ['is a workbook that could not be read (%s). It may be damaged: save it ' ...
                           'again, or save the sheet as CSV.'], strtrim(strrep(problem.message, copy, file)));
  end
  is_unsaved = strcmp(values, read_unsaved_mark());
  [rows, columns] = find(is_unsaved);
  sheet.unsaved = [rows(:), columns(:)];
  values(is_unsaved) = {[]};
  values = spell(values.');
  if isempty(regexp(sprintf('%s\n', values{:}), '^"?[^\w"\n]*\d', 'once', 'lineanchors'))
    remedies = {'Choose another with ''Sheet''.', ...
                'Its formulas have no saved values: open it in a spreadsheet program, and save it.'};
    read_refuse(file, [], 'has no numbers in the sheet ''%s''. %s', sheet.name, remedies{1 + ~isempty(rows)});
  end
  ends = repmat({char(9)}, size(values));
  ends(end, :) = {newline};
  pieces = [values(:), ends(:)].';
  text = [pieces{:}];
end

function load_io(file)
  if isempty(which('xls2oct'))
    try
      feval('pkg', 'load', 'io');
    catch
      read_refuse(file, [], ['is a workbook, which needs Octave''s package io. Install it and read the ' ...
                             'file again: "sudo apt-get install octave-io unzip" on Debian or Ubuntu, ' ...
                             'or else "pkg install -forge io" in Octave. Or save the sheet as CSV.']);
    end
  end
end

function sheet = chosen_sheet(file, names, hidden, wanted)
  % HIDDEN is empty where the host does not tell.
  if isempty(names)
    error('it lists no sheet');
  elseif isempty(wanted)
    number = max([1, find(~hidden, 1)]);
    if number > 1 || (isempty(hidden) && numel(names) > 1)
      reasons = {'the first', 'the first that is not hidden'};
      warn('ppca_read', 'sheet', 'read the sheet ''%s'', %s. Give ''Sheet'' to confirm that, or to read %s.', ...
           names{number}, reasons{1 + (number > 1)}, ...
           text_first_few(setdiff(1:numel(names), number), @(i) ['''' names{i} ''''], 5));
    end
  else
    number = sheet_number(file, names, wanted);
  end
  sheet = struct('number', number, 'name', names{number}, 'names', {names});
end

function number = sheet_number(file, names, sheet)
  if ischar(sheet)
    number = [find(strcmp(sheet, names(:)), 1); find(strcmpi(strtrim(sheet), strtrim(names(:))), 1)];
    sheet = ['''' sheet ''''];
  else
    number = sheet(sheet <= numel(names));
    sheet = sprintf('%d', sheet);
  end
  if isempty(number)
    fail('ppca_read', 'option', '''%s'' has no sheet %s. Its sheets are ''%s''.', file, sheet, ...
         strjoin(names(:).', ''', '''));
  end
  number = number(1);
end

function [values, sheet] = by_matlab(copy, choose)
  [~, names] = xlsfinfo(copy);
  sheet = choose(cellstr(names), []);
  if isempty(which('readcell'))
    [~, ~, values] = xlsread(copy, sheet.number);
  else
    values = readcell(copy, 'Sheet', sheet.number, 'Range', 'A1');
  end
end

function [values, sheet] = by_java(file, copy, choose)
  % The package io reads the old binary format only through Java's libraries or Excel itself.
  book = [];
  try
    evalc('book = xlsopen(copy);');
  catch
  end
  if isempty(book)
    read_refuse(file, [], ['is a workbook in the old format .xls, or one with a password, and this ' ...
                           'Octave reads neither. Save it as .xlsx without a password, or as CSV.']);
  end
  xlsclose(book);
  evalc('[~, names] = xlsfinfo(copy);');
  sheet = choose(names(:, 1), []);
  [~, ~, values] = xlsread(copy, sheet.number);
end

function texts = spell(values)
  texts = repmat({''}, size(values));
  is_number = (cellfun('isnumeric', values) | cellfun('islogical', values)) & ~cellfun('isempty', values);
  numbers = cellfun(@double, values(is_number));
  % The fewest digits that give the same number, since it may be a name or a label.
  digits = 17 - 2 * (sscanf(sprintf('%.15g ', numbers), '%f') == numbers(:));
  if any(is_number(:))
    spelled = sprintf('%.*g\n', [digits, numbers(:)].');
    texts(is_number) = mat2cell(strrep(spelled, newline, ''), 1, diff([0, strfind(spelled, newline)]) - 1);
    texts(strcmp(texts, 'NaN')) = {''};
  end
  is_text = ~is_number & ~cellfun('isempty', values) & ~cellfun('isclass', values, 'missing');
  words = cellfun(@char, values(is_text), 'UniformOutput', false);
  texts(is_text) = strcat('"', regexprep(words, {'[\x01-\x1F]', '"'}, {' ', '""'}), '"');
end
