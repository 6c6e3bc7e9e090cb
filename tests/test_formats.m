% SPSS, Stata and SAS files, and workbooks. data/formats/make_files.R wrote the samples.

%!function file = sample(name)
%!  file = fullfile(fileparts(which('test_data')), '..', 'data', 'formats', name);
%!endfunction

%!function bytes = bytes_of(name)
%!  bytes = uint8(fileread(sample(name)));
%!endfunction

%!function [X, names, info] = read(name, varargin)
%!  [X, names, info] = read_from(bytes_of(name), varargin{:});
%!endfunction

%!function refused(name, pattern, bytes, varargin)
%!  [file, remove] = written(bytes);
%!  expect_error(name, pattern, @ppca_read, file, varargin{:});
%!endfunction

%!function check_names_stay_text(name)
%!  folder = tempname();
%!  mkdir(folder);
%!  confirm_recursive_rmdir(false, 'local');
%!  unwind_protect
%!    [~, ~, extension] = fileparts(name);
%!    expected = read(name);
%!    stems = {'a "b" ''c''', '$(echo x) `echo y` $HOME', '-o', '*[x]?', 'Zoë; 100%s\'};
%!    for stem = stems
%!      file = [folder '/' stem{1} extension];
%!      stream = fopen(file, 'w');
%!      fwrite(stream, bytes_of(name));
%!      fclose(stream);
%!      evalc('X = with_variable(''TMPDIR'', folder, @ppca_read, file);');
%!      assert(X, expected);
%!      assert(uint8(fileread(file)), bytes_of(name));
%!    end
%!    assert(numel(readdir(folder)), 2 + numel(stems));
%!  unwind_protect_cleanup
%!    rmdir(folder, 's');
%!  end_unwind_protect
%!endfunction

%!function check_damage(name, runs)
%!  bytes = bytes_of(name);
%!  refused('file', 'could not be read', bytes(1:floor(end / 2)));
%!  rand('state', 1);
%!  for run = 1:runs
%!    changed = bytes;
%!    changed(randi(numel(bytes), 1, 3)) = randi(256, 1, 3) - 1;
%!    try
%!      read_from(changed);
%!    catch problem
%!      assert(strcmp(problem.identifier, 'ppca_sbic:file'), '%s, run %d: %s', name, run, problem.message);
%!    end
%!  end
%!endfunction

%!function [values, warnings, info] = sheet_in(name, parts, varargin)
%!  % Reads a workbook whose members are these names and texts.
%!  folder = tempname();
%!  confirm_recursive_rmdir(false, 'local');
%!  unwind_protect
%!    for part = parts.'
%!      [~] = mkdir(fileparts(fullfile(folder, part{1})));
%!      stream = fopen(fullfile(folder, part{1}), 'w');
%!      fwrite(stream, part{2});
%!      fclose(stream);
%!    end
%!    zip(fullfile(folder, 'book.zip'), parts(:, 1), folder);
%!    rename(fullfile(folder, 'book.zip'), fullfile(folder, name));
%!    warnings = evalc('[X, names, info] = ppca_read(fullfile(folder, name), varargin{:});');
%!    values = {X, names, info.labels};
%!  unwind_protect_cleanup
%!    rmdir(folder, 's');
%!  end_unwind_protect
%!endfunction

%!function parts = xlsx_parts(varargin)
%!  % For each sheet its attributes, and its cells: numbers, texts, or XML from the cell's tag on.
%!  [sheets, links, parts] = deal('', '', cell(0, 2));
%!  for i = 1:nargin / 2
%!    sheets = [sheets, sprintf('<sheet %s r:id="r%d"/>', varargin{2 * i - 1}, i)];
%!    links = [links, sprintf('<Relationship Id="r%d" Target="worksheets/sheet%d.xml"/>', i, i)];
%!    [values, xml] = deal(varargin{2 * i}.', '');
%!    for j = 1:numel(values)
%!      [column, row] = ind2sub(size(values), j);
%!      rest = values{j};
%!      if isnumeric(rest)
%!        rest = sprintf('><v>%g</v>', rest);
%!      elseif ~any(rest == '<')
%!        rest = [' t="inlineStr"><is><t>' rest '</t></is>'];
%!      end
%!      xml = [xml, sprintf('<c r="%c%d"%s</c>', 'A' + column - 1, row, rest)];
%!    end
%!    parts(end + 1, :) = {sprintf('xl/worksheets/sheet%d.xml', i), xml};
%!  end
%!  parts = [parts; {'xl/workbook.xml', sheets; 'xl/_rels/workbook.xml.rels', links}];
%!endfunction

%!shared people, labels
%! people = [pi 1 1.234; 1 / 3, 2 950; -1e-20 / 7, NaN NaN; 123456789.123456789 5 NaN; NaN NaN NaN];
%! labels = {'Zoë'; 'a "b"'; '<c> & d'; 'e'; 'f'};

%!testif ; has_reader('readstat')
%! % every digit is kept, declared missing values are NaN, and strings, dates and times are text
%! for kind = {'sav', 'zsav', 'dta', 'sas7bdat', 'xpt'; 'SPSS', 'SPSS', 'Stata', 'SAS', 'SAS'}
%!   [X, names, info] = read(['people.' kind{1}]);
%!   assert({X, names, info.labels, info.encoding}, {people, {'exact', 'agree', 'score'}, labels, kind{2}});
%!   assert(setdiff(info.text_names, {'took'}), {'born', 'code', 'seen', 'who'});
%!   assert({info.columns, info.lines, isempty(info.unread)}, {2:4, (2:6).', true});
%! end
%! assert(read('people_12.dta'), people);
%! assert(read('people.por'), people(:, 2:3), 1e-12);

%!testif ; has_reader('readstat')
%! assert(read('people.sav', 'Columns', {'score', 'agree'}, 'MissingCodes', {950}), ...
%!        [1.234 1; NaN 2; NaN NaN; NaN 5; NaN NaN]);
%! refused('file', 'no numbers in the column ''code''', bytes_of('people.dta'), 'Columns', {'code'});
%! refused('option', 'Decimal', bytes_of('people.sav'), 'Decimal', ',');
%! refused('option', 'HeaderRow', bytes_of('people.sav'), 'HeaderRow', 0);
%! refused('file', 'Encoding', bytes_of('people.sav'), 'Encoding', 'no such');

%!testif ; has_reader('readstat') && isfile('../shared/files/spss_saq.sav')
%! assert(size(ppca_read('../shared/files/spss_saq.sav')), [2571 23]);
%! assert(size(ppca_read('../shared/files/spss_athletics.sav')), [1000 9]);

%!testif ; has_reader('readstat') && isunix()
%! check_names_stay_text('people.sav');
%! for name = {'people.sav', 'people.zsav', 'people.dta', 'people.por'}
%!   check_damage(name{1}, 10);
%! end

%!test % without the library, the error says what to install
%! with_variable('PPCA_READSTAT', tempname(), @refused, 'file', 'apt-get install readstat', bytes_of('people.sav'));

%!test
%! refused('option', 'is for workbooks', bytes_of('people.sav'), 'Sheet', 1);
%! refused('option', 'is for workbooks', "a,b\n1,2\n", 'Sheet', 'a');

%!testif ; has_reader('io')
%! % a date is text even where it is shown as a year, and a number is one even where it is shown in days
%! for name = {'book.xlsx', 'book.ods'}
%!   [X, names, info] = read(name{1});
%!   assert(X, [3.14159265358979 3; 0.1 950; -1e-20 4; 1.234 -99; NaN 2]);
%!   assert({names, info.labels, info.text_names}, {{'exact', 'stay'}, labels, {'who', 'born', 'took'}});
%!   assert(read(name{1}, 'Columns', {'stay'}, 'MissingCodes', {-99}), [3; 950; 4; NaN; 2]);
%!   for sheet = {2, 'Q & Ä'}
%!     [X, names, info] = read(name{1}, 'Sheet', sheet{1});
%!     assert({X, names, info.header_row, info.columns}, {[7 0.5; 2 2; 2 2; 2 2], {'x', 'y'}, 3, 3:4});
%!     assert(info.labels(1:2), {'2024-02-28'; '2024-02-29'});
%!   end
%!   refused('option', 'Its sheets are ''People'', ''Q & Ä'', ''Nothing''', bytes_of(name{1}), 'Sheet', 4);
%!   refused('option', 'no sheet ''Data''', bytes_of(name{1}), 'Sheet', 'Data');
%!   refused('file', 'has no numbers in the sheet', bytes_of(name{1}), 'Sheet', 'nothing');
%! end

%!testif ; has_reader('io') && isunix()
%! for name = {'book.xlsx', 'book.ods'}
%!   check_names_stay_text(name{1});
%!   check_damage(name{1}, 5);
%! end

%!testif ; has_reader('io') && ~usejava('jvm')
%! refused('file', 'Save it as .xlsx', bytes_of('book.xls'));

%!testif ; has_reader('io') && ~isempty(file_in_path(getenv('PATH'), 'zip'))
%! % other writers: reordered sheets, absolute targets, inline and rich text, formulas, the 1904 calendar
%! values = sheet_in('book.xlsx', {
%!   'xl/workbook.xml', ['<workbook><workbookPr date1904="1"/><sheets><sheet name="b" r:id="rId2"/>' ...
%!                       '<sheet name="a" r:id="rId1"/></sheets></workbook>']
%!   'xl/_rels/workbook.xml.rels', ['<Relationship Id="rId1" Target="/xl/worksheets/sheet1.xml"/>' ...
%!                                  '<Relationship Target="/xl/worksheets/sheet2.xml" Id="rId2"/>']
%!   'xl/styles.xml', '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>'
%!   'xl/worksheets/sheet2.xml', ['<c r="A1" t="inlineStr"><is><t xml:space="preserve">d</t></is></c>' ...
%!     '<c t="inlineStr" r="B1" s="0"><is><r><t>caf</t></r><r><rPr><b/></rPr><t>&#233;</t></r></is></c>' ...
%!     '<c r="A2" s="1"><v>0</v></c><c r="B2"><f>1+1</f><v>2</v></c><c r="C2" s="1"/>' ...
%!     '<c s="1" t="n" r="A3"><v>1</v></c><c r="B3"><f t="shared" si="0"/><v>0.5</v></c>' ...
%!     '<c r="A4" s="1"><v>2</v></c><c r="B4" t="str"><v>1,5</v></c>']});
%! assert(values, {[2; 0.5; 1.5], {'café'}, {'1904-01-01'; '1904-01-02'; '1904-01-03'}});
%! number = @(x) sprintf('<table:table-cell office:value-type="float" office:value="%d"/>', x);
%! values = sheet_in('book.ods', {'content.xml', ['<table:table table:name="a">' ...
%!   '<table:table-row table:number-rows-repeated="120">' number(5) number(2) '</table:table-row>' ...
%!   '<table:table-row>' number(1) number(4) '</table:table-row></table:table>']});
%! assert(values{1}, [repmat([5 2], 120, 1); 1 4]);

%!testif ; has_reader('io') && ~isempty(file_in_path(getenv('PATH'), 'zip'))
%! % several answers in a cell of text are no decimal number
%! book = @(pick) xlsx_parts('name="a"', [{'a', 'b'; 1, 2; 4, 5; 3, 3}, [{'pick'}; pick(:)]]);
%! for pick = {{'1,3', 2, '2,4'}, {'3,1', 2, '1,2,4'}}
%!   [values, warnings] = sheet_in('book.xlsx', book(pick{1}));
%!   assert(values{1}, [1 2; 4 5; 3 3]);
%!   assert(~isempty(regexp(warnings, "taken for several answers.*'pick'")));
%! end
%! [values, warnings] = sheet_in('book.xlsx', book({'1,3', 2, '2,4'}), 'Decimal', ',');
%! assert({values{1}(:, 3), warnings}, {[1.3; 2; 2.4], ''});
%! [values, warnings] = sheet_in('book.xlsx', book({'3,1', 2, '2,4'}));
%! assert(values{1}(:, 3), [3.1; 2; 2.4]);
%! assert(~isempty(regexp(warnings, "could be several answers.*'pick'")));
%! [values, warnings] = sheet_in('book.xlsx', book({'0,25', 2.5, '1,234'}));
%! assert({values{1}(:, 3), warnings}, {[0.25; 2.5; 1.234], ''});

%!testif ; has_reader('io') && ~isempty(file_in_path(getenv('PATH'), 'zip'))
%! % a hidden sheet is read only when it is asked for
%! row = @(x) ['<table:table-row>' sprintf('<table:table-cell office:value-type="float" office:value="%d"/>', x) ...
%!             '</table:table-row>'];
%! style = '<style:style style:name="%s" style:family="table"><style:table-properties table:display="%s"/></style:style>';
%! table = '<table:table table:name="%s" table:style-name="%s">%s</table:table>';
%! ods = {'content.xml', [sprintf(style, 'ta1', 'true', 'ta2', 'false'), ...
%!                        sprintf(table, 'lookup', 'ta2', row([7 9]), 'data', 'ta1', row([1 2]))]};
%! xlsx = @(state) xlsx_parts(['name="lookup" state="' state '"'], {7, 9}, 'name="data"', {1, 2});
%! for book = {'book.ods', 'book.xlsx', 'book.xlsx'; ods, xlsx('hidden'), xlsx('veryHidden')}
%!   [values, warnings, info] = sheet_in(book{:});
%!   assert({values{1}, info.sheet, info.sheets}, {[1 2], 'data', {'lookup', 'data'}});
%!   assert(~isempty(regexp(warnings, "'data'.*hidden.*'Sheet'.*'lookup'")));
%!   [values, warnings] = sheet_in(book{:}, 'Sheet', 1);
%!   assert({values{1}, warnings}, {[7 9], ''});
%! end
%! [values, warnings] = sheet_in('book.xlsx', xlsx('visible'));
%! assert({values{1}, warnings}, {[7 9], ''});

%!testif ; has_reader('io') && ~isempty(file_in_path(getenv('PATH'), 'zip'))
%! % a formula without a saved value is missing, and not in silence
%! book = xlsx_parts('name="a"', {'a', 'b', 'c'; 1, ' t="str"><f>""</f><v></v>', '><f>A2</f><v />'
%!                               2, '><f>A3</f><v>2</v>', '><f t="shared" si="0"/>'; 4, 5, ' t="str"><f>A4</f>'});
%! [values, warnings] = sheet_in('book.xlsx', book);
%! assert(values{1}, [1 NaN NaN; 2 2 NaN; 4 5 NaN]);
%! assert(~isempty(strfind(warnings, "3 formulas, read as missing: 'c' from line 2.")));
%! assert(nthargout(2, @sheet_in, 'book.xlsx', book, 'Columns', 1:2), '');
%! book = xlsx_parts('name="a"', {'a'; '><f>1</f>'});
%! fail('sheet_in(''book.xlsx'', book)', 'no saved values');
%! row = @(cell) ['<table:table-row><table:table-cell office:value-type="float" office:value="3"/>' ...
%!                '<table:table-cell table:formula="of:=[.A1]"' cell '</table:table-row>'];
%! [values, warnings] = sheet_in('book.ods', {'content.xml', ['<table:table table:name="a">' ...
%!   row(' office:value-type="float" office:value="3"><text:p>3</text:p></table:table-cell>') row('/>') '</table:table>']});
%! assert(values{1}, [3 3; 3 NaN]);
%! assert(~isempty(strfind(warnings, "1 formula, read as missing: 'column 2' from line 2.")));
