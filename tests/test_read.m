% Reading files: dialects, numbers and encodings. test_read_layout.m has the rows and columns.

%!shared A, plain
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! A = [1.5 -2 30; 4.25 NaN 6; 0.125 8 9];
%! plain = "a,Größe,c\n1.5,-2,30\n4.25,,6\n0.125,8,9\n";

%!function info = reads(content, expected, varargin)
%!  [X, ~, info, warnings] = read_from(content, varargin{:});
%!  assert({X, warnings}, {expected, ''});
%!endfunction

%!function refused(content, pattern, varargin)
%!  [file, remove] = written(content);
%!  expect_error('file', pattern, @ppca_read, file, varargin{:});
%!endfunction

%!test % the package's own files
%! for name = {'wine', 'holzinger', 'bfi'}
%!   [X, names] = silently(@ppca_read, fullfile(fileparts(which('ppca_sbic')), 'data', [name{1} '.csv']));
%!   assert({X, names}, nthargout(1:2, @ppca_dataset, name{1}));
%! end

%!test % separators, decimal marks and line ends
%! for delimiter = ";\t| :~"
%!   assert(reads(strrep(strrep(plain, ',,', ',NA,'), ',', delimiter), A).delimiter, delimiter);
%! end
%! assert(reads(strrep(strrep(plain, ',', ';'), '.', ','), A).decimal, ',');
%! reads("\"1,5\",-2,30\n\"4,25\",,6\n\"0,125\",8,9", A);
%! reads("  1.5   -2\t30 \n 4.25  NaN   6\n0.125    8   9  \n", A);
%! reads("1,5;2,5\n3,5;4,5\n", [1.5 2.5; 3.5 4.5]);
%! reads("my value\n1.5\n2\n", [1.5; 2]);
%! reads("7", 7);
%! assert(reads(["sep=|\n" strrep(plain, ',', '|')], A).header_row, 2);
%! for ending = {"\r\n", "\r", "\r\r\n"}
%!   assert(reads([strrep(plain, "\n", ending{1}), char(26)], A).lines, [2; 3; 4]);
%! end

%!test % every number is the double nearest to its digits
%! rand('state', 1);
%! x = (rand(3000, 1) - 0.5) .* 10 .^ randi([-25 25], 3000, 1);
%! for format = {'%.17g', '%.16g', '%.18e', '%.19e', '%.25e', '%.20f', '%.0f', '%g'}
%!   text = sprintf([format{1} "\n"], [x; realmax; realmin; 5e-324; 2 ^ 53 + [1; 2; 6]]);
%!   reads(text, sscanf(text, '%f'));
%! end
%! reads("9007199254740993\n4503599627370497.5\n1e999\n", [2 ^ 53; 2 ^ 52 + 2; Inf]);

%!test % ways to write a number, or a gap
%! reads("+1;.5;5.;1E3;1.5D+02;-Inf;−2;(3.5);4-;=\"007\";1,234.5;1,234;1'234;1 234;12,34,567\n", ...
%!       [1 0.5 5 1000 150 -Inf -2 -3.5 -4 7 1234.5 1234 1234 1234 1234567]);
%! reads(["1.234,5;1.234;1.234.567;1" char([194 160]) "234,5;1,5E-1\n"], [1234.5 1234 1234567 1234.5 0.15]);
%! reads("a,b\n1,2\n1,NA\n1,n/a\n1,#N/A\n1,.\n1,NULL\n1,\"\"\n1, \n1,-\n1,#NULL!\n", [ones(10, 1), [2; NaN(9, 1)]]);
%! reads("a;b\n1,5;-99\nrefused;2\nRefused;-9,5\n", [1.5 NaN; NaN 2; NaN NaN], 'Missing', {-99, 'refused', '-9,5'});

%!test % the accountant's minus needs no zero before the mark
%! reads("a,b,c\n(.5),(0.5),.25-\n", [-0.5 -0.5 -0.25]);
%! reads("a;b\n(,5);(0,5)\n", [-0.5 -0.5]);

%!test % what is not quite a number is never read as one
%! for word = {'12abc', '1.2.3', '1 2', '--1', '1e', '0x1F', '2024-01-02', '1/2', '<5', '1+2i', '#DIV/0!', '%s\n', '1,5'}
%!   [X, ~, info, warnings] = read_from(["a;b\n1.5;2.5\n3.5;" word{1} "\n5.5;6.5\n"]);
%!   [~, latest] = lastwarn();
%!   assert({X, info.unread}, {[1.5 2.5; 3.5 NaN; 5.5 6.5], [2 2]});
%!   assert(~isempty(strfind(warnings, ["'" word{1} "' in line 3 under 'b'"])));
%! end
%! assert(latest, 'ppca_sbic:unreadCells');

%!test % units
%! [X, ~, info, warnings] = read_from("id,a,b,c,d\nS1,12%,$5.50,3 kg,1a\nS2,7.5%,-$6,4 kg,1b\nS3,,\"$1,200\",5 kg,2c\n");
%! assert({X, info.units}, {[12 5.5 3; 7.5 -6 4; NaN 1200 5], {'%', '$', 'kg'}});
%! assert(~isempty(strfind(warnings, "'a' (%), 'b' ($), 'c' (kg)")));

%!test % the accountant's dash is zero, and any other is a gap
%! text = "a,b,c\n -   ,\" 2,075.89 \", -   \n 774.05 , -   , -   \n 12.50 ,(3.25), -   \n";
%! reads(text, [0 2075.89 0; 774.05 0 0; 12.5 -3.25 0]);
%! reads(text, [NaN 2075.89 NaN; 774.05 NaN NaN; 12.5 -3.25 NaN], 'MissingCodes', '-');
%! reads("a,b\n - ,\" 2,075 \"\n 774 , - \n", [0 2075; 774 0], 'Decimal', '.');
%! reads("a | b | c\n1 | - | 2\n3 | 14 | 5\n", [1 NaN 2; 3 14 5]);
%! reads("a,b,c\n1, -   ,2\n3, 1.5 ,5\n", [1 NaN 2; 3 1.5 5]);
%! [X, ~, info] = read_from("a,b\n $-   ,\" $2,075.89 \"\n $774.05 , $-   \n $(12.50), $-   \n $-   ,($3.25)\n");
%! assert({X, info.units}, {[0 2075.89; 774.05 0; -12.5 0; 0 -3.25], {'$', '$'}});
%! assert(read_from("a;b\n1; 2,50 € \n2; -   € \n3; -   € \n"), [1 2.5; 2 0; 3 0]);

%!test % a blank between a number and its unit is no separator
%! for delimiter = ";\t|"
%!   text = strrep("a;b\n -   € ; 2.075,89 € \n 774,05 € ; -   € \n 12,50 € ; 3,25 € \n", ';', delimiter);
%!   [X, names, info] = read_from(text);
%!   assert({X, names, info.delimiter}, {[0 2075.89; 774.05 0; 12.5 3.25], {'a', 'b'}, delimiter});
%! end
%! assert(read_from("a,b\n $ 774.05 , $ -   \n $ -   , $ 3.25 \n $ 12.50 , $ (1.50)\n"), [774.05 0; 0 3.25; 12.5 -1.5]);
%! assert(read_from("a,b\n12 kg,3 m\n14 kg,5 m\n"), [12 3; 14 5]);
%! assert(read_from("12 kg;3 m\n14 kg;5 m\n"), [12 3; 14 5]);
%! assert(read_from("0,5 kg\n2,5 kg\n"), [0.5; 2.5]);

%!test % several answers in a cell are no decimal number
%! text = "q1,q2,pick\n1,2,\"1,3\"\n4,5,2\n3,3,\"2,4\"\n";
%! [X, ~, info, warnings] = read_from(text);
%! assert({X, info.text_names}, {[1 2; 4 5; 3 3], {'pick'}});
%! assert(~isempty(regexp(warnings, "several answers.*'pick'.*'Decimal'")));
%! reads(text, [1 2 1.3; 4 5 2; 3 3 2.4], 'Decimal', ',');
%! assert(read_from(text, 'Columns', 3), [NaN; 2; NaN]);
%! assert(read_from("x;pick\n0,5;3,1\n1,5;1,2,4\n2;2\n"), [0.5; 1.5; 2]);
%! reads("q\tmark\n1\t1,5\n2\t2\n3\t2,5\n", [1 1.5; 2 2; 3 2.5]);
%! reads("q\tmark\n1\t1,3\n2\t2\n3\t2,1\n", [1 1.3; 2 2; 3 2.1]);
%! text = "lat,q,pick\n40.71,1,\"1,3\"\n35.2,4,2\n51.55,3,\"2,4\"\n";
%! assert(read_from(text), [40.71 1; 35.2 4; 51.55 3]);
%! reads(text, [1; 4; 3], 'Columns', 'q');
%! reads("a;b;c\n1,5;2.5;1\n3,5;4.5;2\n", [1; 2], 'Columns', 'c');

%!test % pairs that could be either stay numbers, with a warning that the option silences
%! for pick = {{'3,1', '2', '2,4', '1,2'}, {'1,5', '2', '2,5', '3'}}
%!   expected = [1 2; 4 5; 3 3; 2 1];
%!   expected(:, 3) = str2double(strrep(pick{1}, ',', '.'));
%!   quoted = sprintf("q1|q2|pick\n1|2|\"%s\"\n4|5|%s\n3|3|\"%s\"\n2|1|\"%s\"\n", pick{1}{:});
%!   for text = {strrep(quoted, '|', ','), strrep(quoted, '|', ';'), strrep(strrep(quoted, '"', ''), '|', "\t")}
%!     [X, ~, ~, warnings] = read_from(text{1});
%!     assert(X, expected);
%!     assert(~isempty(regexp(warnings, "read as decimal.*'pick'.*'Decimal'")));
%!     reads(text{1}, expected, 'Decimal', ',');
%!     reads(text{1}, expected(:, 1:2), 'Columns', 1:2);
%!   end
%! end
%! assert(~isempty(strfind(nthargout(4, @read_from, "a;b;c;d;e\n1;2;3,1;2;1\n4;5;2;1,4;3\n"), "'c', 'd'")));
%! for decimal = {'0,5', '2,2', '70,5', '1,05', '-1,5'}
%!   reads(["a;b;c\n1;2;1,3\n4;5;" decimal{1} "\n3;3;2\n"], [1 2 1.3; 4 5 str2double(strrep(decimal{1}, ',', '.')); 3 3 2]);
%! end
%! reads("a;b;c\n5,1;3,5;1\n4,9;3;2\n", [5.1 3.5 1; 4.9 3 2]);

%!test % an ambiguous mark is an error, which the option settles
%! text = "a;b\n7;2\n1,234;5\n";
%! refused(text, 'line 3 .*1,234.*''Decimal''');
%! reads(text, [7 2; 1.234 5], 'Decimal', ',');
%! reads(text, [7 2; 1234 5], 'Decimal', '.');
%! reads(text, [2; 5], 'Columns', 'b');
%! reads([text "0,234;1\n"], [7 2; 1.234 5; 0.234 1]);
%! reads([text "1;2,5\n"], [7; 1.234; 1], 'Columns', 1);
%! refused(strrep(text, ',', '.'), 'line 3 .*1.234');
%! reads("a,b\n7,2\n1.234,5\n", [7 2; 1.234 5]);
%! refused("a\tb\n950\t2\n1.234\t5\n", 'line 3 .*1.234');
%! refused("a;b\n1,5;2.5\n3,5;4.5\n", '1,5 with a decimal comma, but line 2 has 2.5');
%! refused("a,b\n1,5,2,5\n3,5,4,5\n", 'line 1 .*2 names.*4 cells.*semicolons');
%! refused("a\n3,5\n1,25\n2,5\n", 'line 1 .*semicolons');
%! reads("a\n3,5\n1,25\n", [3.5; 1.25], 'Decimal', ',');

%!test % quotes
%! [X, names, info] = read_from("who,\"a, \"\"b\"\"\",\"two\r\nlines\"\n\"x\ny\",1,2\n5\" disk,3,4\n \"p,q\" ,5,6\n");
%! assert({X, names, info.lines}, {[1 2; 3 4; 5 6], {'a, "b"', 'two lines'}, [3; 5; 6]});
%! assert(info.labels, {'x y'; '5" disk'; 'p,q'});
%! assert(reads("\"a\" \"b\"\n\"say \\\"no\\\" now\" 1 2\n\"z\" 3 4\n", [1 2; 3 4]).labels, {'say "no" now'; 'z'});
%! reads(["\"Wave 2\" export\n\n" plain], A);
%! refused("a,b\n1,2\n\"x,3\n4,5\n", 'line 3 .*quote');
%! refused("a,b\n\"x,2\n\"y\",3\n\"z\",5\n", 'line 2 .*quote');

%!test % encodings
%! for encoding = {'UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'}
%!   [X, names, info] = read_from(unicode2native([char([239 187 191]), plain], encoding{1}));
%!   assert({X, names, info.encoding}, {A, {'a', 'Größe', 'c'}, encoding{1}});
%! end
%! western = unicode2native(plain, 'windows-1252');
%! [X, names, ~, warnings] = read_from(western);
%! assert({X, names{2}, isempty(strfind(warnings, 'windows-1252'))}, {A, 'Größe', false});
%! assert(nthargout(2, @read_from, ["caf" char(233) plain(2:end)]), {'café', 'Größe', 'c'});
%! assert(nthargout(2, @read_from, unicode2native("рост,вес\n1,2\n", 'CP1251'), 'Encoding', 'CP1251'), {'рост', 'вес'});
%! refused(western, 'line 1 .*not UTF-8', 'Encoding', 'utf-8');
%! refused(western, 'cannot be read as ''klingon''', 'Encoding', 'klingon');

%!test % other kinds of file are named
%! refused('', 'is empty');
%! refused("a,b\n", 'no rows of numbers');
%! refused("a,b\nyes,no\nno,no\n", 'no column of numbers');
%! refused('$FL2@(#) IBM SPSS', 'SPSS');
%! refused('<stata_dta><header>', 'Stata');
%! refused([114 2 1 0 9 0 45 1 0 0], 'Stata');
%! refused([31 139 8 0], 'gzip');
%! refused("[\n {\"a\": 1},\n {\"a\": 2}]", 'JSON');
%! refused(typecast(1:500, 'uint8'), 'binary');
%! expect_error('file', 'does not exist', @ppca_read, 'ppca_read.m');
%! expect_error('file', 'folder', @ppca_read, tempdir());
%! expect_error('type', 'name of a file', @ppca_read, A);
%! expect_error('option', 'Delimiter', @ppca_read, 'a.csv', 'Delimiter', 'ab');

%!test % a broken workbook is named; test_formats.m reads whole ones
%! refused(['PK' char([3 4]) 'xl/workbook.xml'], 'workbook.*save the sheet as CSV');

%!test % Octave's warning about mixed quotes is not raised, and stays as the user set it
%! [file, remove] = written(plain);
%! before = warning('on', 'Octave:mixed-string-concat');
%! restore = onCleanup(@() warning(before.state, before.identifier));
%! lastwarn('');
%! X = ppca_read(file);
%! after = {lastwarn(), warning('query', before.identifier).state};
%! clear restore
%! assert({X, after}, {A, {'', 'on'}});

%!test % random tables in random dialects come back exactly
%! for seed = 1:80
%!   rand('state', seed);
%!   randn('state', seed);
%!   [content, expected{1:3}] = random_file();
%!   [X, names, info, warnings] = read_from(content);
%!   assert(isequaln({X, names, info.labels, warnings}, [expected, {''}]), 'seed %d', seed);
%! end

%!test % a damaged file gives a table or one of our errors
%! for seed = 1:120
%!   rand('state', seed);
%!   randn('state', seed);
%!   try
%!     [X, names, info] = read_from(damaged(random_file()));
%!   catch problem
%!     assert(strcmp(problem.identifier, 'ppca_sbic:file'), 'seed %d: %s', seed, problem.message);
%!     continue
%!   end
%!   assert(isreal(X) && ~isempty(X) && isequal(size(X), [numel(info.lines), numel(names)]), 'seed %d', seed);
%! end
