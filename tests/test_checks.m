% The checks that follow a selection. Each message is followed, and must lead to the right k.

%!shared clean
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! clean = planted(400, 30, 3, 1);

%!function k = warned_once(name, pattern, f, varargin)
%!  k = expect_warning(name, pattern, f, varargin{:});
%!  assert(numel(strfind(evalc('f(varargin{:});'), sprintf('%s: k = ', func2str(f)))), 1);
%!endfunction

%!function X = scales(n, sizes, loadings, rho, seed)
%!  randn('state', seed);
%!  W = (repelem(1:numel(sizes), sizes)' == 1:numel(sizes)) .* loadings(:);
%!  R = W * (rho + (1 - rho) * eye(numel(sizes))) * W';
%!  X = randn(n, rows(W)) * chol(R - diag(diag(R) - 1));
%!endfunction

%!test % a code for missing values is named, whatever it does to k
%! X = round(scales(500, [5 5 5], 0.7, 0.2, 1) + 3);
%! X([7 1203 1290 6000]) = 999;
%! names = cellstr(num2str((1:15)', 'q%d'));
%! for f = {@ppca_sbic, @fa_sbic}
%!   warned_once('assumptions', '4 wild cells.* 999 in row 7, column 1\..*NaN.*Robust', f{1}, X);
%! end
%! warned_once('assumptions', '999 in row 7, column ''q1''', @fa_sbic, with_gaps(X, 0.02, 2), 'Names', strtrim(names));
%! assert([silently(@ppca_choose, X), silently(@fa_sbic, X, 'Robust', true)], [3 3]);
%! X(X == 999) = NaN;
%! assert(silently(@fa_sbic, X), 3);

%!test % one spike is found among many rows, and in wide data
%! for X = {planted(40000, 12, 2, 1), planted(40, 3000, 2, 1)}
%!   X{1}(33, 2) = -5000;
%!   assert(warned_once('assumptions', '-5000 in row 33, column 2', @ppca_sbic, X{1}) > 2);
%!   assert(silently(@ppca_sbic, X{1}, 'Robust', true), 2);
%! end

%!test % an outlying row
%! X = clean;
%! X(123, :) += 6 * randn(1, 30);
%! assert(warned_once('assumptions', 'row 123 is a component.*Robust', @ppca_sbic, X), 4);
%! assert([silently(@ppca_sbic, X, 'Robust', true), silently(@ppca_choose, X)], [3 3]);

%!test % heavy tails, also with gaps, counts and sparse storage
%! X = planted(1500, 60, 3, 2);
%! X ./= sqrt(mean(randn(1500, 5) .^ 2, 2));
%! for given = {{X}, {with_gaps(X, 0.03, 1), 'MaxComponents', 12}, {sparse(X)}, {X, 'Frequency', 1 + (1:1500 < 50)}}
%!   assert(warned_once('assumptions', 'heavy tails.*Robust', @ppca_sbic, given{1}{:}) > 3);
%! end
%! assert([silently(@ppca_sbic, X, 'Robust', true), silently(@ppca_choose, X)], [3 3]);

%!test % serial rows, tall and wide
%! for X = {filter(1, [1 -0.85], clean), filter(1, [1 -0.7], planted(150, 200, 3, 1))}
%!   X = X{1};
%!   assert(warned_once('assumptions', 'serial correlation of 0\.[3-8].*Serial', @ppca_sbic, X) > 3);
%!   assert([silently(@ppca_sbic, X, 'Serial', true), silently(@ppca_choose, X)], [3 3]);
%! end

%!test % rows with a fixed sum, or a column of totals, do not hide a trouble in the rows
%! X = filter(1, [1 -0.85], clean);
%! warned_once('assumptions', 'serial', @ppca_sbic, X - mean(X, 2));
%! assert(quietly(@ppca_sbic, X - mean(X, 2), 'Serial', true), 3);
%! X = clean;
%! X(5, 5) = 999;
%! warned_once('assumptions', '999 in row 5', @ppca_sbic, [X, sum(X(:, 1:3), 2)]);

%!test % smoothed columns
%! X = filter(ones(1, 5), 1, randn(500, 120), [], 2) + 0.3 * randn(500, 120) + planted(500, 120, 2, 1, 0);
%! assert(warned_once('assumptions', 'smoothed.*ppca_choose', @ppca_sbic, X) > 30);
%! assert(quietly(@ppca_choose, X), 2);

%!test % skewed items
%! X = double(scales(4000, [6 6], 0.8, 0.3, 1) > repmat([-1.2 1.2], 1, 6));
%! assert(warned_once('assumptions', 'coarse items.*2 clear factors.*Ordinal', @fa_sbic, X) > 2);
%! assert([silently(@fa_sbic, X, 'Ordinal', 'auto'), silently(@ppca_choose, X)], [2 2]);

%!test % minor factors, from rows and from a covariance matrix
%! X = test_data('bfi');
%! warned_once('assumptions', 'minor factors.* 5 clear.*ppca_choose', @fa_sbic, X);
%! warned_once('assumptions', 'minor factors.* 5 clear.*ppca_choose', @fa_sbic, cov(X), 'Xtype', 'cov', 'Nobs', rows(X));
%! assert(silently(@ppca_choose, X), 5);

%!test % unequal noise, where k is a small share of the columns
%! X = planted(600, 40, 3, 1, [ones(1, 34), 1.5:0.2:2.5]);
%! assert(warned_once('unequalNoise', 'k = 3\..*fa_sbic', @ppca_sbic, X), 9);
%! assert(silently(@fa_sbic, X), 3);

%!test % unequal noise in wide data
%! X = planted(50, 600, 3, 1, exp(linspace(-1.5, 2, 600)));
%! assert(warned_once('unequalNoise', 'k = 3\..*ppca_choose', @ppca_sbic, X) > 3);
%! assert(silently(@ppca_choose, X), 3);

%!test % one noisy column is named
%! X = planted(500, 12, 2, 1, 1 + 2 * (1:12 == 5));
%! assert(warned_once('unequalNoise', 'column 5.*k = 2\.', @ppca_sbic, X), 3);
%! assert([silently(@fa_sbic, X, 'Noise', 'diagonal'), silently(@ppca_choose, X)], [2 2]);

%!test % short scales
%! overcounts = 0;
%! for seed = 1:12
%!   X = scales(500, [3 3 2 2], [0.8 0.7 0.6 0.8 0.7 0.6 0.8 0.7 0.8 0.7], 0.3, seed);
%!   if quietly(@fa_sbic, X) > 4
%!     overcounts++;
%!     warned_once('unequalNoise', 'k = 4\..*diagonal', @fa_sbic, X);
%!     assert(quietly(@fa_sbic, X, 'Noise', 'diagonal'), 4);
%!   end
%! end
%! assert(overcounts > 0);

%!test % quiet where the model holds, whatever the shape and the scores
%! for shape = [30 8; 200 20; 5000 12; 300 120; 25 900]'
%!   for k = 0:3
%!     assert(silently(@ppca_sbic, planted(shape(1), shape(2), k, k + 1)), k);
%!   end
%! end
%! assert(silently(@ppca_sbic, with_gaps(clean, 0.2, 1), 'MaxComponents', 8), 3);
%! assert(silently(@fa_sbic, planted(300, 12, 3, 1, linspace(0.5, 2, 12))), 3);
%! slow = [sin((1:2000)' / 50), (1:2000)' > 1500, rand(2000, 1) < 0.05];
%! assert(silently(@ppca_sbic, 3 * slow * randn(3, 20) + randn(2000, 20)), 3);
%! assert(silently(@ppca_sbic, randn(500, 10) .* sqrt([9 6 4 ones(1, 7)])), 3);
%! silently(@ppca_sbic, test_data('wine'));
%! silently(@fa_sbic, test_data('wine'));

%!testif ; exist(decathlon_file(), 'file')
%! % the paper's other example has too few rows to doubt its factors
%! state = warning('error', 'ppca_sbic:assumptions');
%! restore = onCleanup(@() warning(state));
%! evalc('k = fa_sbic(test_data(''decathlon''));');
%! assert(k, 4);

%!test % the checks change no number, and can be skipped
%! X = filter(1, [1 -0.85], clean);
%! assert(nthargout(1:2, @silently, @ppca_sbic, X, 'Check', false), nthargout(1:2, @quietly, @ppca_sbic, X));

%!test % empty rows change no diagnosis
%! serial = planted(400, 20, 3, 1) + filter(1, [1 -0.9], planted(400, 20, 0, 2));
%! spread = NaN(1600, 20);
%! spread(1:4:end, :) = serial;
%! thin = with_gaps(planted(2000, 10, 2, 1, linspace(0.5, 2, 10)), 0.63, 1);
%! thin = thin(any(~isnan(thin), 2), :);
%! said = @(X) evalc('ppca_sbic(X);');
%! assert(~isempty(strfind(said(serial), 'consecutive rows')));
%! assert(said(spread), said(serial));
%! assert(said([thin; NaN(400, 10)]), said(thin));

%!test % dozens of components that the order of the rows made are still examined
%! randn('state', 1);
%! X = filter(1, [1 -0.8], randn(2000, 3) * randn(3, 200) + randn(2000, 200));
%! assert(warned_once('assumptions', 'consecutive rows', @ppca_sbic, X) > 30);
