% Reading files: headers, labels, and the rows and columns that are not data.

%!shared A, body
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! A = [3 1.5 2; 1 4 2.5; 5 2 6; 2 7 1; 4 3 3.5; 6 2 8];
%! body = sprintf("%g,%g,%g\n", A');

%!function info = reads(content, expected, expected_names, warned, varargin)
%!  [X, names, info, warnings] = read_from(content, varargin{:});
%!  assert({X, strjoin(names, '|')}, {expected, expected_names});
%!  assert(isempty(warned) == isempty(warnings) && (isempty(warned) || ~isempty(regexp(warnings, warned))), ...
%!         'warned: %s.', warnings);
%!endfunction

%!function refused(content, pattern, varargin)
%!  [file, remove] = written(content);
%!  expect_error('file', pattern, @ppca_read, file, varargin{:});
%!endfunction

%!function text = numbered(format, A, first)
%!  text = sprintf(format, [first + (0:rows(A) - 1); A']);
%!endfunction

%!test % R's write.csv, write.csv2 and write.table, pandas and NumPy
%! csv = ["\"\",\"a\",\"b\",\"c\"\n" numbered("\"%d\",%g,%g,%g\n", A, 1)];
%! assert(reads(csv, A, 'a|b|c', '').labels', {'1', '2', '3', '4', '5', '6'});
%! reads(strrep(strrep(csv, ',', ';'), '.', ','), A, 'a|b|c', '');
%! assert(reads(strrep(csv(4:end), ',', ' '), A, 'a|b|c', '').label_column, 1);
%! reads(["a\tb\tc\n" numbered("gene%d\t%g\t%g\t%g\n", A, 1)], A, 'a|b|c', '');
%! reads([",a,b,c\n" numbered("%d,%g,%g,%g\n", A, 0)], A, 'a|b|c', '');
%! reads([",0,1,2\n" numbered("%d,%g,%g,%g\n", A, 0)], A, '0|1|2', 'taken for the names');
%! reads([",g,g,h\n,a,b,c\nid,,,\n" numbered("%d,%g,%g,%g\n", A, 0)], A, 'a|b|c', '');
%! reads(["# a b c\n" strrep(body, ',', ' ')], A, 'a|b|c', '');
%! reads(["# a,b,c\n" body], A, 'a|b|c', '');

%!test % Qualtrics has three header rows, and SurveyMonkey two with gaps
%! info = reads(["StartDate,Q1,Q2,Q3\nStart Date,\"Do you, on the whole,\nagree?\",Why,How\n" ...
%!               "\"{\"\"ImportId\"\":\"\"startDate\"\",\"\"timeZone\"\":\"\"Z\"\"}\"" ...
%!               repmat(",\"{\"\"ImportId\"\":\"\"QID1\"\"}\"", 1, 3) "\n" ...
%!               numbered("2024-01-0%d 10:00:00,%g,%g,%g\n", A, 1)], A, 'Q1|Q2|Q3', '');
%! assert({info.skipped, info.skipped_as, info.lines(1)}, {[2; 4], {'header'; 'header'}, 5});
%! reads(["Age,Rate these,\n,Tea,Coffee\n" body], A, 'Age|Rate these|Coffee', '');

%!test % rows above the table
%! info = reads(["Survey,,\nRows,6,\n,,\na,b,c\nkg,m,s\n" body], A, 'a|b|c', '');
%! assert({info.header_row, info.skipped_as'}, {4, {'title', 'title', 'blank', 'header'}});
%! reads(["size,,mood\na,b,c\n" body], A, 'a|b|c', '');
%! reads(["a,b,c\n-,,kg\n" body], A, 'a|b|c', '');
%! reads(["2020,2020,2021\na,b,c\n" body], A, 'a|b|c', 'left out.*line 1');
%! reads(["Exported by,Ann\nRows,6\n\n" body], A, 'column 1|column 2|column 3', '');
%! reads(["My data\n" body], A, 'column 1|column 2|column 3', '');
%! reads([",,,\n,a,b,c\n" sprintf(",%g,%g,%g\n", A')], A, 'a|b|c', '');
%! reads(["\"open\nx,y,z\na,b,c\n" body], A, 'a|b|c', '', 'HeaderRow', 3);
%! refused(body, 'only 6 lines', 'HeaderRow', 7);
%! refused(["a,b\n" body], 'line 1 .*2 names');
%! refused(["a,b,c,d\n" body], 'line 1 .*4 names');

%!test % a first row of numbers is data, unless it is plainly a header
%! unnamed = 'column 1|column 2|column 3';
%! reads(["1,2,3\n" body], [1 2 3; A], unnamed, '');
%! reads(["who,1,2,3\n" numbered("p%d,%g,%g,%g\n", A + 0.25, 1)], A + 0.25, '1|2|3', 'taken for the names');
%! reads([",NA,3\n" body], [NaN NaN 3; A], unnamed, '');
%! reads(["1,oops,3\n" body], [1 NaN 3; A], unnamed, 'oops');
%! reads(["400,402.5,405\n" body], A, '400|402.5|405', 'taken for the names');
%! reads(["0,1,2\n" body], A, '0|1|2', 'taken for the names');
%! reads(["who,2019,2020,2021\n" numbered("p%d,%g,%g,%g\n", A, 1)], A, '2019|2020|2021', 'taken for the names');
%! reads(["a,b,7\n" body], A, 'a|b|7', 'taken for the names');
%! reads(["0,1,2\n" body], [0 1 2; A], unnamed, '', 'HeaderRow', 0);
%! reads(["1,2,3\n" body], A, '1|2|3', '', 'HeaderRow', 1);

%!test % numbers above labelled rows are names if the corner names the labels
%! whole = round(A);
%! reads(["id,1,2,3\n" numbered("p%d,%g,%g,%g\n", whole, 1)], whole, '1|2|3', 'taken for the names');
%! reads(["rater,2,4,6\n" numbered("p%d,%g,%g,%g\n", whole, 1)], whole, '2|4|6', 'taken for the names');
%! reads("tree,1,2,3,4\nash,2,1,5,3\nelm,4,4,1,2\n", [2 1 5 3; 4 4 1 2], '1|2|3|4', 'taken for the names');
%! reads(["p0,1,2,3\n" numbered("p%d,%g,%g,%g\n", whole, 1)], [1 2 3; whole], 'column 2|column 3|column 4', '');
%! reads(["Wave,two,120,of,all\n\n" body], A, 'column 1|column 2|column 3', '');

%!test % such names may come in any order, and the labels in any column
%! whole = round(A);
%! people = numbered("p%d,%g,%g,%g\n", whole, 1);
%! reads(["id,101,205,103\n" people], whole, '101|205|103', 'taken for the names');
%! reads(["id,3,1,2\n" people], whole, '3|1|2', 'taken for the names');
%! reads(["id,3,1,2\n" strrep(people, 'p', '')], [(1:6)', whole], 'id|3|1|2', 'taken for the names');
%! reads(["3,1,2,group\n" sprintf("%g,%g,%g,x\n", whole')], whole, '3|1|2', 'taken for the names');
%! four = [whole, whole(:, 1)];
%! for name = {'group', 'species'}
%!   reads(["1,2,3,4," name{1} "\n" sprintf("%g,%g,%g,%g,x\n", four')], four, '1|2|3|4', 'taken for the names');
%! end

%!test % a first row that could be either stays data, with a warning that the option silences
%! whole = round(A);
%! people = numbered("p%d,%g,%g,%g\n", whole, 1);
%! [unnamed, labelled] = deal('column 1|column 2|column 3', 'column 2|column 3|column 4');
%! reads(["101,205,103\n" body], [101 205 103; A], unnamed, 'line 1 .*read as data.*HeaderRow');
%! reads(["101,205,103\n" body], [101 205 103; A], unnamed, '', 'HeaderRow', 0);
%! reads(["rater,3,1,2\n" people], [3 1 2; whole], labelled, 'read as data');
%! reads(["rater,3,1,3\n" people], [3 1 3; whole], labelled, '');
%! reads(["p0,3,1,2\n" people], [3 1 2; whole], labelled, '');
%! reads("case,3,1,2\ncontrol,1,1,2\ncase,2,2,5\n", [3 1 2; 1 1 2; 2 2 5], labelled, '');

%!test % rows within and below the table
%! reads(["a,b,c\n" body "\n,,\n# again\n" body "\nSource: us, 2024\nN,12\n"], [A; A], 'a|b|c', 'left out.*N,12');
%! reads(["a,b,c\n" body "a,b,c\n" body], [A; A], 'a|b|c', 'left out.*line 8');
%! reads(["a,b,c\n" body "NA,NA,NA\n,,5\n"], [A; NaN NaN NaN; NaN NaN 5], 'a|b|c', '');
%! reads(["a,b,c\n" body sprintf('%g,%g,%g', sum(A))], A, 'a|b|c', 'left out.*line 8');
%! people = ["who,a,b,c\n" numbered("p%d,%g,%g,%g\n", A, 1)];
%! reads([people "Max,1,2,3\nMean,3,3,3\nSD,1,1,1\nMax,6,7,8\n"], [A; 1 2 3], 'a|b|c', 'line 9 .*10 .*11 ');
%! reads([people "Source: us,,,\n"], A, 'a|b|c', '');
%! reads([people "Bo,no,no,no\n"], [A; NaN NaN NaN], 'a|b|c', '3 cells could not be read');
%! reads(["a,b,c\n#1,2,3\n" body "1;2;3\n"], A, 'a|b|c', 'left out.*line 9 [^,]*$');
%! reads([people "Bo,,,\n"], [A; NaN NaN NaN], 'a|b|c', '');
%! reads(["who,a,b,c\nBo,,,\n" people(11:end)], [NaN NaN NaN; A], 'a|b|c', '');

%!test % rows of the wrong length
%! reads(["a,b,c\n" body "7,8"], [A; 7 8 NaN], 'a|b|c', 'lacking in line 8');
%! reads(["a,b,c\n" strrep(body, "\n", ",\n")], A, 'a|b|c', '');
%! refused(["a,b,c\n" body "1,2,5,3\n"], 'line 8 .*4 cells');
%! refused(strrep(["a,b,c\n" body "1,2,5,3\n"], "\n", ",\n"), 'line 8 .*5 cells');
%! refused(["who,a\nAl,1\nBo,2\nLee, Cy,3\n"], 'line 4 .*needs quotes');
%! refused(strrep(["a,b,c\n1,2\n" body], ',', ' '), 'line 2 .*NA');

%!test % a large file takes other paths
%! rand('state', 1);
%! X = round(1e5 * rand(40000, 4)) / 100;
%! X(rand(size(X)) < 0.1 & (1:4) > 1) = NaN;
%! text = strrep(numbered("\"row\n%d\",%g,%g,%g,%g\n", X, 1), 'NaN', '');
%! info = reads(["who,a,b,c,d\n" text], X, 'a|b|c|d', '');
%! assert({info.labels{end}, info.lines(end)}, {'row 40000', 80000});

%!test % columns
%! text = ["id,who,a,b,c,empty,note\n" numbered("%d,p,%g,%g,%g,,x\n", A, 1)];
%! info = reads(text, [(1:6)', A, NaN(6, 1)], 'id|a|b|c|empty', 'as text: ''note''.*''id'' seems to number');
%! assert({info.columns, info.text_columns, info.text_names, info.label_column}, {[1 3:6], [2 7], {'who', 'note'}, 2});
%! reads(text, A(:, [3 1]), 'c|a', '', 'Columns', {'c', 'A'});
%! reads(text, A, 'a|b|c', '', 'Columns', 3:5);
%! refused(text, 'no numbers in the column ''who''', 'Columns', 2);
%! [file, remove] = written(text);
%! expect_warning('identifier', '''id''', @ppca_read, file, 'Columns', [1 3]);
%! expect_error('option', 'Did you mean ''empty''', @ppca_read, file, 'Columns', 'emtpy');
%! expect_error('option', 'only 7', @ppca_read, file, 'Columns', 8);

%!test % a column of mostly words is not lost in silence, and can be had
%! text = "a,b,c\n1,low,5\n2,low,6\n3,7,8\n";
%! reads(text, [1 5; 2 6; 3 8], 'a|c', 'as text: ''b''');
%! reads(text, [NaN; NaN; 7], 'b', '''low'' in line 2', 'Columns', 'b');
%! reads(text, [1 NaN 5; 2 NaN 6; 3 7 8], 'a|b|c', '', 'MissingCodes', 'low');
