% Reading files: triangles of correlations and covariances.

%!shared R, S, names
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! R = [1 0.5 0.4 -0.2; 0.5 1 0.3 0.1; 0.4 0.3 1 0.6; -0.2 0.1 0.6 1];
%! S = [4 3 0.8 -2; 3 9 0.9 1.5; 0.8 0.9 1 3; -2 1.5 3 25];
%! names = {'age', 'N', 'mood', 'x4'};

%!function info = reads(content, expected, expected_names, warned, varargin)
%!  [X, names, info, warnings] = read_from(content, varargin{:});
%!  assert(isequal(X, expected) && info.triangle, 'misread:\n%s', content);
%!  assert(isempty(expected_names) || strcmp(strjoin(names, '|'), expected_names), 'misnamed:\n%s', content);
%!  assert(isempty(warned) == isempty(warnings) && (isempty(warned) || ~isempty(regexp(warnings, warned))), ...
%!         'warned: %s.', warnings);
%!endfunction

%!function stays(content, expected)
%!  [X, ~, info] = read_from(content);
%!  assert({X, info.triangle}, {expected, false});
%!endfunction

%!test % every layout gives the whole matrix
%! kinds = {S, true; R, true; R, false; R, '-'};
%! styles = {[], ' '; [], ','; '', ';'; '', "\t"; 'NA', ' '; 'NaN', ','; '—', ','};
%! for kind = kinds'
%!   for style = styles'
%!     for flags = dec2bin(0:7)' == '1'
%!       layout = struct('lower', flags(1), 'above', flags(2), 'beside', flags(3), 'diagonal', kind{2}, ...
%!                       'padding', style{1}, 'delimiter', style{2});
%!       reads(triangle_text(kind{1}, names, layout), kind{1}, merge(any(flags(2:3)), 'age|N|mood|x4', ''), '');
%!     end
%!   end
%! end

%!test % names that lack the variable without a row or a column
%! reads(",a,b,c\nb,.5\nc,.4,.3\nd,-.2,.1,.6\n", R, 'a|b|c|d', '');
%! reads("who,b,c,d\na,.5,.4,-.2\nb,,.3,.1\nc,,,.6\n", R, 'a|b|c|d', '');
%! reads("a b c d\nb .5\nc .4 .3\nd -.2 .1 .6\n", R, 'a|b|c|d', '');
%! reads("b .5\nc .4 .3\nd -.2 .1 .6\n", R, 'column 1|b|c|d', '');
%! assert(reads("who,a,b,c\n,1,,\n,.5,1,\n,.4,.3,1\n", R(1:3, 1:3), 'a|b|c', '').columns, 2:4);
%! reads(",a,b\nb,.5,\nc,.4,.3\n", R(1:3, 1:3), 'a|b|c', '');

%!test % as journals print them
%! info = reads(["Table 1,,,,\n\nVariable,1,2,3,4\n1. Age,—,,,\n2. Mood,.50**,—,,\n3. Sleep,.40*,.30,—,\n" ...
%!               "4. Pain,−.20,.10,.60***,—\nM,3,4,5,6\nSD,1,2,2,1\n* p < .05,,,,\n"], ...
%!              R, '1. Age|2. Mood|3. Sleep|4. Pain', 'no part of the triangle: line 8 .*9 ');
%! assert({info.header_row, info.lines', info.columns, info.skipped'}, {3, 4:7, 2:5, [1 2 8 9 10]});
%! assert(info.skipped_as', {'title', 'blank', 'note', 'note', 'note'});
%! reads("N = 200\n\nWord meaning 1\nSums .5 1\nOdd one out .4 .3 1\nCubes -.2 .1 .6 1\n", R, ...
%!       'Word meaning|Sums|Odd one out|Cubes', '');
%! reads(",1,2,3,4\n1,1\n2,.5,1\n3,.4,.3,1\n4,-.2,.1,.6,1\n", R, '1|2|3|4', '');
%! assert(reads("1\n0,5;1\n0,4;0,3;1\n-0,2;0,1;0,6;1\n", R, '', '').decimal, ',');

%!test % zeros may fill the other half
%! gap = R .* ~fliplr(eye(4));
%! for matrix = {R, S, gap}
%!   for delimiter = ', '
%!     for flags = dec2bin(0:7)' == '1'
%!       layout = struct('lower', flags(1), 'above', flags(2), 'beside', flags(3), 'diagonal', true, ...
%!                       'padding', merge(flags(2), '0', '0.00'), 'delimiter', delimiter);
%!       reads(triangle_text(matrix{1}, names, layout), matrix{1}, merge(any(flags(2:3)), 'age|N|mood|x4', ''), '');
%!     end
%!   end
%! end
%! reads([",0,1,2,3\n" sprintf("%d,%g,%g,%g,%g\n", [(0:3)', tril(R)]')], R, '0|1|2|3', '');
%! for data = {tril(ones(4)), eye(4) / 2, tril(R, -1), tril(magic(4) + 0.5), [tril(R); 0.1 0.2 0.3 0.4], tril(S)(:, 1:3)}
%!   stays(sprintf([repmat('%g,', 1, columns(data{1}) - 1) "%g\n"], data{1}'), data{1});
%! end

%!test % reliabilities on the diagonal become ones
%! for diagonal = {'(.85)', '(0.85)', '[.85]'}
%!   for flags = dec2bin(0:7)' == '1'
%!     layout = struct('lower', flags(1), 'above', flags(2), 'beside', flags(3), 'diagonal', diagonal{1}, ...
%!                     'padding', '', 'delimiter', ',');
%!     reads(triangle_text(R, names, layout), R, merge(any(flags(2:3)), 'age|N|mood|x4', ''), ...
%!           merge(all(flags(2:3)), '', 'taken for reliabilities'));
%!   end
%! end
%! reads(",a,b,c,d\na,—,,,\nb,.5**,(.90),,\nc,.4,.3,—,\nd,-.2,.1,.6,(.81)\n", R, 'a|b|c|d', '');
%! reads(",a,b,c,d\na,1,,,\nb,.5,1,,\nc,.4,.3,1,\nd,(.2),.1,.6,1\n", R, 'a|b|c|d', '');
%! reads(",a,b\nb,(.6),\nc,.4,(.7)\n", [1 -0.6 0.4; -0.6 1 -0.7; 0.4 -0.7 1], 'a|b|c', '');
%! warnings = nthargout(4, @read_from, ",a,b,c\na,(.85),.5,.4\nb,.5,(.9),.3\nc,.4,.3,(.78)\n");
%! assert(~isempty(strfind(warnings, 'diagonal has numbers in brackets')));

%!test % options
%! text = ",a,b,c,d\na,4\nb,3,9\nc,.8,.9,1\nd,-2,1.5,3,25\n";
%! assert(reads(text, S([4 2], [4 2]), 'd|b', '', 'Columns', {'d', 'b'}).labels, {'d'; 'b'});
%! reads(text, S(1:2, 1:2), 'a|b', '', 'Columns', 2:3);
%! reads(["x,1,2,3\n" text], S, 'a|b|c|d', '', 'HeaderRow', 2);

%!test % small numbers may be covariances, and names settle it
%! reads(sprintf("%g\n%g %g\n%g %g %g\n", [4 3 9 1 2 5] / 1e4), [4 3 1; 3 9 2; 1 2 5] / 1e4, '', 'read as covariances');
%! reads(".6\n.3 .5\n.2 .3 .6\n", [1 .6 .3 .2; .6 1 .5 .3; .3 .5 1 .6; .2 .3 .6 1], '', 'read as correlations');
%! reads("a b c\na .6\nb .3 .5\nc .2 .3 .6\n", [.6 .3 .2; .3 .5 .3; .2 .3 .6], 'a|b|c', '');
%! reads(".9\n.3 .8\n.2 .1 .85\n", [.9 .3 .2; .3 .8 .1; .2 .1 .85], '', 'read as covariances');
%! reads("Correlations\nb .5\nc .4 .3\nd -.2 .1 .6\n", R, 'column 1|b|c|d', '');
%! [file, remove] = written("1\n20 3\n4 50 6\n");
%! expect_error('file', 'line 1 .*triangle', @ppca_read, file);

%!test % one that cannot be completed is not read in silence
%! for text = {",a,b,c\na,1,,\nb,NA,1,\nc,.4,.3,1\n", "who,M,1,2,3\n1. a,30,-,,\n2. b,4,.5,-,\n3. c,7,.4,.3,-\n"}
%!   [~, ~, info, warnings] = read_from(text{1}, 'HeaderRow', 1);
%!   assert(~info.triangle && ~isempty(strfind(warnings, 'looks like a triangle')));
%! end

%!test % data with gaps or short rows are no triangle
%! stays("a,b\n1,2\n3,4\n", [1 2; 3 4]);
%! stays("a,b\n.5,.2\n.3,\n", [0.5 0.2; 0.3 NaN]);
%! stays("t1,t2,t3\n5,2,1\n4,3\n6\n", [5 2 1; 4 3 NaN; 6 NaN NaN]);
%! stays("t1,t2,t3\n1,1,1\n1,1,\n1,,\n", [1 1 1; 1 1 NaN; 1 NaN NaN]);
%! stays("who,t1,t2,t3\nAl,5.5,,\nBo,2.5,4.5,\nCy,1.5,2.5,6.5\n", [5.5 NaN NaN; 2.5 4.5 NaN; 1.5 2.5 6.5]);
%! stays("t1,t2,t3\n1,,\n.5,1,\n.4,.3,1\n.2,.1,.6\n", [1 NaN NaN; 0.5 1 NaN; 0.4 0.3 1; 0.2 0.1 0.6]);
%! stays("a,b,c\n0,,\n.5,0,\n.4,.3,0\n", [0 NaN NaN; 0.5 0 NaN; 0.4 0.3 0]);
%! claims = cumsum(magic(7) + 0.5, 2);
%! claims(fliplr(tril(true(7), -1))) = NaN;
%! stays(sprintf("%g,%g,%g,%g,%g,%g,%g\n", claims'), claims);

%!testif ; ~isempty(pkg('list', 'io')) && ~isempty(file_in_path(getenv('PATH'), 'zip'))
%! % in a workbook
%! loaded = pkg('list', 'io'){1}.loaded;
%! pkg load io
%! file = [tempname() '.xlsx'];
%! evalc("xlswrite(file, {'who', 'a', 'b', 'c'; 'a', 1, [], []; 'b', 0.5, 1, []; 'c', 0.4, 0.3, 1}, 1, '', 'oct');");
%! remove = onCleanup(@() delete(file));
%! [X, found, info] = ppca_read(file);
%! if ~loaded
%!   pkg unload io
%! end
%! assert({X, found, info.triangle}, {R(1:3, 1:3), {'a', 'b', 'c'}, true});

%!testif ; isfolder(fullfile(fileparts(which('ppca_sbic')), '..', '..', 'shared', 'files'))
%! % published ones
%! folder = fullfile(fileparts(which('ppca_sbic')), '..', '..', 'shared', 'files');
%! X = silently(@ppca_read, fullfile(folder, 'lower_thurstone_nodiag.txt'));
%! assert({X, diag(X), X(1, 2), X(8, 9)}, {X', ones(9, 1), 0.828, 0.452});
%! X = silently(@ppca_read, fullfile(folder, 'lower_wheaton_cov.txt'));
%! assert({X, X(1, [1 6]), X(end)}, {X', [11.834 -21.899], 450.288});
