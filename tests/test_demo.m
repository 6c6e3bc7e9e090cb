% The demo on a user's file. It lies in the checkout, and is not installed.

%!function text = demo_on(X)
%!  addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'), 'examples');
%!  p = columns(X);
%!  rows = sprintf(['%d' repmat(';%.4f', 1, p) "\n"], [1:size(X, 1); X']);
%!  [file, remove] = written(['id' sprintf(';größe%d', 1:p) "\n" strrep(strrep(rows, 'NaN', ''), '.', ',')]);
%!  text = strrep(evalc('file_demo(file)'), "\n", ' ');
%!endfunction

%!testif ; exist(fullfile('examples', 'file_demo.m'), 'file')
%! H = ppca_dataset('holzinger');
%! H(3:17:end) = NaN;
%! assert(~isempty(regexp(demo_on(H), 'rows: id.*301 rows and 9 columns.*3 clear.*oblimin.*größe5.*RMSEA', 'once')));
%! assert(~isempty(regexp(demo_on(planted(40, 120, 2, 1)), '2 clear.*oblimin.*SRMR', 'once')));
%! randn('state', 1);
%! assert(~isempty(regexp(demo_on(randn(100, 8)), '0 clear.*no factor to rotate', 'once')));

%!testif ; exist(fullfile('examples', 'file_report.m'), 'file')
%! % make report asks for N, as its user knows it
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'), 'examples');
%! [triangle, remove] = written("1\n.5 1\n.4 .3 1\n.2 .3 .4 1\n");
%! fail('file_report(triangle, tempname(), '''')', 'Give N, the number.*make report FILE=\.\.\. N=200');
%! fail('file_report(triangle, tempname(), ''many'')', ': N must be');
%! fail('file_report('''', tempname(), ''200'')', ': N goes with a triangle');
