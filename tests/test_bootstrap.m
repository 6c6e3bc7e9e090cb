% Standard errors and intervals of loadings.

%!shared H, fa, boot
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! H = test_data('holzinger');
%! fa = ppca_fit(H, 3, 'Noise', 'diagonal', 'Rotate', 'oblimin');
%! boot = silently(@ppca_bootstrap, H, fa);

%!test % the errors are near lavaan's, by the delta method
%! expected = reference('errors_holzinger');
%! [~, order] = max(abs(fa.loadings' * expected(:, 1:3)));
%! assert(median(abs(boot.se(:, order) ./ expected(:, 4:6) - 1)(:)) < 0.3);
%! assert({boot.kind, boot.runs, boot.failed, boot.block, boot.alpha, boot.loadings}, {'bootstrap', 1000, 0, 1, 0.05, fa.loadings});
%! assert(all(boot.lower(:) < fa.loadings(:) & fa.loadings(:) < boot.upper(:)));

%!test % 95% intervals cover the true loadings
%! L = kron(eye(2), [0.8; 0.7; 0.6; 0.5]);
%! root = chol(L * [1 0.3; 0.3 1] * L' + diag(1 - sumsq(L, 2)));
%! randn('state', 1);
%! covered = zeros(1, 80);
%! for i = 1:80
%!   X = randn(300, 8) * root;
%!   model = ppca_fit(X, 2, 'Noise', 'diagonal', 'Rotate', 'oblimin');
%!   b = ppca_bootstrap(X, model, 'Runs', 199, 'Seed', i);
%!   truth = aligned(L, model.loadings);
%!   covered(i) = mean(b.lower(:) <= truth(:) & truth(:) <= b.upper(:));
%! end
%! assert(mean(covered) > 0.92 && mean(covered) < 0.97);

%!test % the seed decides the result, and the threads and the host's generator do not
%! state = rand('state');
%! assert(with_threads(1, @ppca_bootstrap, H, fa, 'Runs', 100), with_threads(3, @ppca_bootstrap, H, fa, 'Runs', 100));
%! assert(all(ppca_bootstrap(H, fa, 'Runs', 20).se(:) ~= ppca_bootstrap(H, fa, 'Runs', 20, 'Seed', 1).se(:)));
%! assert(rand('state'), state);

%!test % a larger alpha narrows the intervals
%! half = ppca_bootstrap(H, fa, 'Alpha', 0.5);
%! assert(half.se, boot.se);
%! assert(median((half.upper - half.lower)(:) ./ boot.se(:)), 2 * 0.6745, 0.1);

%!test % every rotation and noise structure keeps its factors apart
%! T = 0 ./ ~kron(eye(3), ones(3, 1));
%! for rotation = {{'varimax'}, {'promax'}, {'geomin'}, {'parsimax'}, {'target', 'Target', T}}
%!   for noise = {'isotropic', repelem(1:3, 3), 'diagonal'}
%!     model = ppca_rotate(ppca_fit(H, 3, 'Noise', noise{1}, 'Standardize', true), rotation{1}{:});
%!     b = silently(@ppca_bootstrap, H, model, 'Runs', 50);
%!     assert(b.failed == 0 && max(b.se(:)) < 0.15 && all(abs((b.lower + b.upper) / 2 - model.loadings)(:) < 0.15));
%!   end
%! end

%!test % counts are repeated rows, however large
%! counts = mod((1:301)', 3);
%! model = ppca_fit(H, 3, 'Noise', 'diagonal', 'Rotate', 'varimax', 'Frequency', counts);
%! assert(silently(@ppca_bootstrap, sparse(H), model, 'Runs', 30), ppca_bootstrap(repelem(H, counts, 1), model, 'Runs', 30, 'Frequency', ones(sum(counts), 1)), 1e-6);
%! se = @(times) ppca_bootstrap(H, ppca_fit(H, 1, 'Frequency', times * counts), 'Runs', 400).se * sqrt(times);
%! assert(se(1e9), se(10), -0.2);

%!test % gaps widen the intervals
%! X = with_gaps(H, 0.15, 1);
%! b = silently(@ppca_bootstrap, X, ppca_fit(X, 3, 'Noise', 'diagonal', 'Rotate', 'oblimin'), 'Runs', 100);
%! ratio = median(b.se(:)) / median(boot.se(:));
%! assert(b.failed <= 2 && ratio > 1 && ratio < 1.5);

%!test % a run without a fit is counted
%! X = [H, (1:301)' == 1];
%! b = expect_warning('failedRuns', 'of the 200 resamples', @ppca_bootstrap, X, ppca_fit(X, 2), 'Runs', 200);
%! assert(b.failed / 200, exp(-1), 0.1);
%! assert(all(b.se(:) > 0));

%!test % few rows, and wide data
%! for data = {test_data('wine'), test_data('wine_wide'), with_gaps(test_data('wine_wide'), 0.05, 1)}
%!   X = data{1};
%!   model = ppca_fit(X, 1);
%!   b = silently(@ppca_bootstrap, X, model, 'Runs', 100);
%!   assert(b.failed == 0 && all(b.lower < model.loadings & model.loadings < b.upper));
%! end

%!test % resamples that span fewer directions than there are columns: a plain bootstrap
%! X = test_data('wine');
%! model = ppca_fit(X, 1);
%! rand('state', 1);
%! loadings = zeros(14, 2000);
%! for i = 1:2000
%!   [V, e] = eig(cov(X(randi(21, 21, 1), :)), 'vector');
%!   w = V(:, end) * sqrt(e(end) - mean(e(1:end - 1)));
%!   loadings(:, i) = sign(w' * model.W) * w ./ sqrt(w .^ 2 + mean(e(1:end - 1)));
%! end
%! middle = ppca_bootstrap(X, model, 'Runs', 2000, 'Alpha', 0.999).lower;
%! assert(mean(abs(middle) - abs(median(loadings, 2))), 0, 0.005);

%!test % a model of the first format, with columns that were left out
%! stored = load(fullfile(fileparts(which('test_data')), '..', 'data', 'format1.mat')).model;
%! b = silently(@ppca_bootstrap, [H, H(:, 1) + H(:, 2), ones(301, 1)], stored, 'Runs', 50);
%! assert(b.se, [ppca_bootstrap(H, fa, 'Runs', 50).se; zeros(2, 3)], 1e-5);

%!test % the summary shows each loading with its error and interval, in 80 columns
%! names = [{repmat('long', 1, 10)}, strcat('test', num2cell('23456789'), '%s')];
%! text = evalc('ppca_summary(boot, ''Names'', names)');
%! row = sprintf('test4%%s +%.2f\\* +%.3f +%.2f to +%.2f', boot.loadings(4), boot.se(4), boot.lower(4), boot.upper(4));
%! assert(~isempty(regexp(text, row, 'once')) && max(cellfun('numel', strsplit(text, "\n"))) <= 80);

%!test % no loadings, and too few runs
%! assert(size(ppca_bootstrap(H, ppca_fit(H, 0)).se), [9 0]);
%! assert(ppca_bootstrap(H, fa, 'Runs', 1).se, NaN(9, 3));

%!test
%! expect_warning('otherData', '301 observations.* 200', @ppca_bootstrap, H(1:200, :), fa, 'Runs', 5);
%! expect_warning('otherData', 'differs from the model', @ppca_bootstrap, H(:, [2:9, 1]), fa, 'Runs', 5);
%! expect_error('option', 'resamples rows', @ppca_bootstrap, ppca_moments(H), fa);
%! expect_error('option', 'resamples rows', @ppca_bootstrap, cov(H), ppca_fit(cov(H), 2, 'Xtype', 'cov', 'Nobs', 301));
%! expect_error('size', '9 columns, but the data have 8', @ppca_bootstrap, H(:, 1:8), fa);
%! expect_error('size', 'other columns', @ppca_bootstrap, [H(:, 1:8), ones(301, 1)], fa);
%! expect_error('nonfinite', 'row 302', @ppca_bootstrap, [H; Inf(1, 9)], fa);
%! expect_error('type', 'second argument', @ppca_bootstrap, fa, H);
%! expect_error('option', 'Alpha', @ppca_bootstrap, H, fa, 'Alpha', 5);

%!test % random walks get the errors of their steps, with or without gaps
%! steps = simple_structure(400, 12, 2, 1);
%! mean_se = @(X, varargin) mean(ppca_bootstrap(X, ppca_fit(X, 2, 'Noise', 'diagonal', 'Rotate', 'oblimin', varargin{:}), 'Runs', 60).se(:));
%! assert(mean_se(cumsum(steps), 'Serial', 'auto'), mean_se(steps), -0.15);
%! assert(mean_se(with_gaps(cumsum(steps), 0.05, 1), 'Serial', 'auto'), mean_se(with_gaps(steps, 0.05, 1)), -0.3);

%!test % the empty rows of a series are closed up, and the jump after a gap is not drawn
%! intervals = @(X) ppca_bootstrap(X, ppca_fit(X, 2, 'Noise', 'diagonal', 'Rotate', 'varimax', 'Serial', true), 'Runs', 60);
%! steps = simple_structure(400, 8, 2, 1);
%! series = filter(1, [1 -0.8], steps);
%! spread = NaN(800, 8);
%! spread(1:2:end, :) = series;
%! assert(intervals(spread).se, intervals(series).se, 1e-6);
%! walks = cumsum(steps);
%! complete = intervals(walks);
%! walks(100:180, 3) = NaN;
%! assert(intervals(walks).lower(3, :), complete.lower(3, :), 0.06);
%! walks(mod(1:400, 3) > 0, 1) = NaN;
%! assert(intervals(walks).failed < 3);
