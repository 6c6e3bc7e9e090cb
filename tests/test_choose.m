% ppca_choose: the count of clear factors, on data as they come.

%!function info = choice(varargin)
%!  [k, info] = silently(@ppca_choose, varargin{:});
%!  assert(k, info.k);
%!endfunction

%!shared B, expected, L, shapes
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(400, 16, 3, 1, exp(linspace(-0.7, 0.7, 16)));
%! expected = choice(B);
%! L = questionnaire(600, 3, 6, [-1.5 -0.5 0.5 1.5], 2);
%! shapes = [300 20; 300 100; 50 400].';

%!test % the sets with an agreed k
%! known = struct('upps', 4, 'grips', 1, 'amino', 3, 'carbs', 2,  'box20', 3);
%! for [k, name] = known
%!   assert({name, choice(test_data(['known/' name])).k}, {name, k});
%! end
%! assert(any(choice(test_data('known/dospert')).plausible == 5));
%! assert([choice(ppca_dataset('bfi')).k, choice(ppca_dataset('holzinger')).k], [5 3]);
%! assert(abs(choice(test_data('known/fed_yields')).k - 3) <= 1);
%! [C, options] = test_data('spi_cov');
%! assert(choice(C, options{:}).close);  % 5 domains of 27 facets, with no gap that settles it

%!test % clean data are left as they are, at any shape
%! for shape = [shapes, [50000; 12]]
%!   for k = [0 1 4]
%!     info = choice(planted(shape(1), shape(2), k, 4));
%!     assert([info.k, info.n, info.p, info.missing, info.repeats], [k, shape.', 0, 0]);
%!     assert({info.prepared.nu, info.prepared.filter, numel(info.prepared.wild)}, {Inf, 1, 0});
%!     assert(issorted(flipud(info.eigenvalues)) && (k == 0 || info.margin(k) > 0));
%!   end
%! end

%!test % the first excess is the Tracy-Widom score of the correlation matrix
%! [a, b] = deal(sqrt(400 - 1.5), sqrt(16 - 1.5));
%! assert(expected.excess(1), (399 * max(eig(corr(B))) - (a + b)^2) / ((a + b) * cbrt(1 / a + 1 / b)), 1e-6);

%!test % noise alone is seldom taken for a factor
%! found = arrayfun(@(seed) ppca_choose(planted(100, 15, 0, seed)), 1:200);
%! assert(mean(found > 0) <= 0.04);
%! assert(mean(arrayfun(@(seed) ppca_choose(planted(50, 6, 0, seed)), 1:200) > 0) <= 0.04);

%!test % neither the units nor the order of the columns matter
%! for X = {B, L, with_gaps(B, 0.1, 1), planted(40, 300, 3, 1), filter(1, [1 -0.7], B), [B, sum(B(:, 1:5), 2)]}
%!   p = columns(X{1});
%!   info = choice(X{1});
%!   other = choice(fliplr(X{1} .* logspace(-9, 9, p)));
%!   assert({other.k, other.columns}, {3, sort(p + 1 - info.columns)});
%!   assert(other.excess, info.excess, 1e-4 * (1 + abs(info.excess)));
%! end

%!test % nor do the class, the storage, or the threads
%! assert(choice(uint8(L)).excess, choice(L).excess);
%! assert(choice(single(B)).excess, expected.excess, 1e-3);
%! for X = {B .* (B > 1.5), with_gaps(B .* (B > 1.5), 0.02, 1), planted(40, 300, 3, 1)}
%!   assert(choice(sparse(X{1})).excess, choice(X{1}).excess, 1e-6);
%! end
%! X = with_gaps(filter(1, [1 -0.5], planted(20000, 30, 3, 1)), 0.05, 1);
%! assert(with_threads(1, @choice, X), with_threads(3, @choice, X));

%!test % a covariance matrix and moments give what their rows give
%! for X = {B, planted(40, 100, 3, 1), [B, sum(B, 2)], B - mean(B, 2)}
%!   info = choice(X{1}, 'Robust', false);
%!   assert(choice(ppca_moments(X{1})).excess, info.excess, 1e-4 * (1 + abs(info.excess)));
%!   assert(choice(cov(X{1}), 'Xtype', 'covariance', 'Nobs', rows(X{1})).k, 3);
%! end

%!test % counts are repeated rows, and a row entered twice is no new observation
%! counts = mod(1:400, 4).';
%! for X = {B, L(1:400, 1:8)}
%!   [counted, repeated] = deal(choice(X{1}, 'Frequency', counts), choice(repelem(X{1}, counts, 1)));
%!   assert({counted.k, counted.n, counted.excess}, {repeated.k, 600, repeated.excess}, 1e-6);
%! end
%! for X = {B, L, L(:, [1:3, 7:9]), planted(40, 300, 3, 1)}
%!   info = choice(X{1});
%!   for twice = {[X{1}; X{1}], repelem(X{1}, 2, 1)}
%!     other = choice(twice{1});
%!     assert({other.n, other.repeats, other.excess}, {2 * info.n, info.n + info.repeats, info.excess}, 1e-6);
%!   end
%! end

%!test % totals, copies, constants and hardly observed columns are left out, wherever they stand
%! for X = {B, L, with_gaps(L, 0.02, 1)}
%!   [n, p] = size(X{1});
%!   parts = [sum(X{1}(:, 1:6), 2), mean(X{1}(:, 7:12), 2)];
%!   info = choice([sum(X{1}, 2), parts, ones(n, 1), X{1}, [1; 2; 4; NaN(n - 3, 1)]]);
%!   assert({info.k, info.columns}, {3, 4 + (1:p)});
%!   assert(choice([X{1}, -X{1}(:, 2)]).k, 3);
%! end
%! assert(choice([B, round(10 * sum(B, 2))]).columns, 1:16);
%! assert(choice([B, B, B]).excess, expected.excess, 1e-6);

%!test % so is an identifier
%! for X = {B, L, ppca_dataset('holzinger'), planted(50, 400, 3, 1)}
%!   for id = [1:rows(X{1}); 1e4 + cumsum(1 + mod(1:rows(X{1}), 3))].'
%!     assert(choice([id, X{1}]).excess, choice(X{1}).excess, 1e-6);
%!   end
%! end

%!test % rows with a fixed sum: an average reference, shares, rounded shares and ranks
%! for shape = [3000 16; 300 100; 100 150].'
%!   X = planted(shape(1), shape(2), 3, 4, exp(linspace(-1, 1, shape(2))));
%!   shares = (100 + X) ./ sum(100 + X, 2);
%!   for Y = {X - mean(X, 2), shares}
%!     info = choice(Y{1});
%!     assert([info.k, info.fixed_sums, numel(info.columns)], [3, 1, shape(2)]);
%!   end
%! end
%! S = exp(planted(500, 12, 3, 1) / 5);
%! assert(any(choice(S ./ sum(S, 2)).plausible == 3));  % the curvature of exp is a fourth factor
%! assert(choice(round(10 * (B - mean(B, 2)))).k, 3);
%! assert(choice(ranks(planted(500, 24, 2, 1, 2), 2)).k, 2);

%!test % a gap far into smoothed noise is not the end of the factors
%! for seed = 1:3
%!   X = conv2(planted(500, 200, 3, seed, 1), exp(-(-4:4) .^ 2 / 3), 'valid');
%!   assert(choice(X).k, 3);
%! end

%!test % smoothing along the columns makes minor factors, but no clear one
%! for shape = [500 192; 60 300; 1000 50].'
%!   for width = [3 9]
%!     info = choice(conv2(planted(shape(1), shape(2), 3, 1, 0.5), ones(1, width), 'same'));
%!     assert(info.k == 3 && info.detected > 3);
%!   end
%! end

%!test % troubles, alone and together
%! for shape = shapes
%!   [n, p] = deal(shape(1), shape(2));
%!   X = planted(n, p, 3, 5);
%!   slow = filter(1, [1 -0.8], X);
%!   spoilt = 30 * randn(n, p) .* ismember(1:n, [9 30]).';
%!   coded = X;
%!   coded(5:97:end) = 999;
%!   for Y = {X ./ sqrt(mean(randn(n, 3) .^ 2, 2)), X + spoilt, coded, slow, slow + spoilt}
%!     assert([ppca_choose(Y{1}), ppca_choose(with_gaps(Y{1}, 0.1, 1))], [3 3]);
%!   end
%! end

%!test % skewed and binary items have no difficulty factors, with codes and gaps too
%! for cuts = {[0 0.5 1 1.5] + repmat([-1.5; 0.8], 9, 1), repmat([-1.1; 0; 1.1], 6, 1)}
%!   X = questionnaire(3000, 3, 6, cuts{1}, 1);
%!   X(7:101:end) = -99;
%!   info = choice(with_gaps(X, 0.1, 1));
%!   assert({info.k, info.prepared.ordinal}, {3, 1:18});
%! end

%!test % booklets that never show some items together are beyond the rule, which says so
%! X = questionnaire(3000, 3, 6, [-1 0 1], 1);
%! X(1:1500, 1:6:end) = NaN;
%! X(1501:end, 2:6:end) = NaN;
%! expect_warning('unpairedColumns', 'together in only 0 rows.*too large', @ppca_choose, X);
%! X = planted(400, 12, 3, 1);
%! X(1:200, 2) = X(201:end, 9) = NaN;
%! expect_warning('unpairedColumns', 'columns 2 and 9 .*too large', @ppca_choose, X);
%! assert(silently(@ppca_choose, X(:, [1, 3:end])), 3);

%!test % faint noise, none, and weak factors beside huge ones
%! for shape = shapes
%!   for noise = [1e-3 1e-9 0]
%!     info = choice(planted(shape(1), shape(2), 4, 1, noise));
%!     assert({info.k, info.noise_free, info.prepared.nu}, {4, noise < 1e-3, Inf});
%!   end
%!   assert(choice(planted(shape(1), shape(2), 2, 1) + 1000 * planted(shape(1), shape(2), 1, 2, 0)).k, 3);
%! end

%!test % exact data of two dimensions, in few columns
%! for p = 4:7
%!   info = choice(planted(30, p, 2, 1, 0));
%!   assert([info.k, info.noise_free], [2 1]);
%! end

%!test % large sparse counts stay sparse
%! rand('state', 1);
%! topic = mod(1:3000, 4).' == mod(1:6000, 4);
%! info = choice(sparse(double(rand(3000, 6000) < 0.002 + 0.02 * topic)));
%! assert({info.k, numel(info.prepared.wild)}, {3, 0});

%!test % the smallest inputs
%! assert(ppca_choose([1 2; 2.5 3.1], 'Frequency', [2 3]), 0);
%! assert(cellfun(@ppca_choose, {(1:9).', [1 2; 3 5], magic(3), B(1:4, :)}) <= 1);
%! assert([choice(planted(200, 2, 1, 1, 0.3)).k, choice(planted(200, 3, 1, 1, 0.3)).k], [1 1]);

%!test % limits are named
%! assert(expect_warning('atLimit', '3 factors are clear.*MaxComponents', @ppca_choose, B, 'Max', 2), 2);
%! assert(choice(B, 'MaxComponents', 3).k, 3);
%! assert(expect_warning('atLimit', 'no more than 100 factors', @ppca_choose, planted(500, 300, 100, 1, 0.01) + planted(500, 300, 9, 2, 0) / 100), 100);

%!test % bad input
%! expect_error('option', 'eigenvalues', @ppca_choose, [3 2 1], 'Xtype', 'eigenvalues', 'Nobs', 9);
%! expect_error('option', 'Robust needs the rows', @ppca_choose, ppca_moments(B), 'Robust', true);
%! expect_error('nonfinite', 'row 401, column 1 is infinite', @ppca_choose, [B; Inf(1, 16)]);
%! expect_error('nonfinite', 'overflow', @ppca_choose, B * 1e200);
%! expect_error('nonfinite', 'underflow', @ppca_choose, B * 1e-200);
%! expect_error('missing', 'is NaN', @ppca_choose, with_gaps(B, 0.1, 1), 'Missing', 'error');
%! expect_error('constant', 'no column varies', @ppca_choose, ones(9, 3));
%! expect_error('size', 'empty', @ppca_choose, []);
%! expect_error('size', 'two rows', @ppca_choose, 1:5);
%! expect_warning('looksLikeCovariance', '', @ppca_choose, cov(B));
%! for padded = {corr(B) + 0 ./ tril(ones(16)), corr(B) + 0 ./ triu(ones(16)), tril(cov(B))}
%!   expect_warning('looksLikeCovariance', 'one triangle', @ppca_choose, padded{1});
%! end

%!test % Missing, drop uses the complete rows
%! X = with_gaps(B, 0.02, 1);
%! complete = choice(X(~any(isnan(X), 2), :));
%! assert({choice(X, 'Missing', 'drop').excess, choice(X, 'Missing', 'drop').n}, {complete.excess, complete.n}, 1e-6);

%!test % a fit follows the choice
%! for X = {[sum(B, 2), B], L, filter(1, [1 -0.7], B), B - mean(B, 2), planted(40, 300, 3, 1)}
%!   info = choice(X{1});
%!   model = quietly(@ppca_fit, X{1}, info);
%!   assert({model.k, model.columns, model.prepared.ordinal}, {3, info.columns, info.prepared.ordinal});
%!   assert(model.prepared.filter, info.prepared.filter, 0.02);
%! end

%!test % very wide series get their filter from a pilot, whatever the order and units of the columns
%! X = planted(40, 20000, 3, 1);
%! assert(choice(X).prepared.filter, 1);
%! X = filter(1, [1 -0.6], X);
%! info = choice(X);
%! other = choice(fliplr(X .* logspace(-3, 3, 20000)));
%! assert({info.k, other.k, other.prepared.filter}, {3, 3, info.prepared.filter}, 1e-6);
%! assert(info.prepared.filter(2), -0.6, 0.05);

%!test % the filter of the choice gives the model that a new search would
%! X = filter(1, [1 -0.7], B);
%! info = choice(X);
%! assert(ppca_fit(X, info).W, ppca_fit(X, info, 'Serial', 'auto').W, 1e-8);
%! info.prepared.filter(1) = 2;
%! expect_error('option', 'filter has 1', @ppca_fit, X, info);

%!test % k is the most probable, and the plausible values are the fewest that hold 80%
%! for X = {B, L, test_data('known/dospert'), planted(60, 12, 3, 1, 3), (1:9).'}
%!   info = choice(X{1});
%!   [sorted, order] = sort(info.probability, 'descend');
%!   assert(iscolumn(info.probability) && all(sorted >= 0));
%!   assert(sum(sorted), 1, 1e-12);
%!   assert(info.plausible(:), order(1:find(cumsum(sorted) >= 0.8, 1)) - 1);
%!   assert([info.k, info.rival, info.close], [order([1, min(2, end)])(:).' - 1, sorted(1) < 0.7]);
%!   assert(find(info.margin > 0)(:), nonzeros(info.k)(:));
%! end

%!test % another plausible k is fitted with the same preparation
%! for X = {[sum(B, 2), B], L, filter(1, [1 -0.7], B)}
%!   info = choice(X{1});
%!   model = quietly(@ppca_fit, X{1}, info, 2, 'Rotate', 'varimax');
%!   assert({model.k, model.columns, model.prepared.ordinal, model.prepared.filter}, ...
%!          {2, info.columns, info.prepared.ordinal, info.prepared.filter});
%! end
%! expect_error('option', 'k', @ppca_fit, B, expected, 1.5);

%!test % yes/no items from easy to hard, and hundreds of items
%! found = arrayfun(@(seed) ppca_choose(questionnaire(1000, 1, 20, linspace(-2, 2, 20).', seed)), 1:6);
%! assert(found, ones(1, 6));
%! assert(ppca_choose(questionnaire(1500, 3, 66, repmat([-1.3; 0; 1.3], 66, 1), 1)), 3);

%!test % items that are skipped after low answers to others keep their loadings
%! X = questionnaire(1000, 1, 12, -1.5:1.5, 1);
%! whole = abs(ppca_fit(X, choice(X)).loadings);
%! low = sum(X(:, 1:2) .* sign(corr(X(:, 1:2), X(:, 1))).', 2);
%! X(low < median(low), 7:12) = NaN;
%! assert(choice(X).k, 1);
%! assert(mean(abs(ppca_fit(X, choice(X)).loadings(7:12))), mean(whole(7:12)), 0.04);

%!test % scales of 0 to 10, filled means, and codes that stand apart from a scale
%! skewed = sqrt(2) * erfinv(2 * [0.45 0.57 0.66 0.74 0.8 0.86 0.9 0.94 0.97 0.985] - 1);
%! info = choice(questionnaire(1000, 1, 12, skewed, 1));
%! assert({info.k, info.prepared.ordinal}, {1, 1:12});
%! X = questionnaire(1000, 1, 12, skewed([2 5 7 9]), 1);
%! whole = ppca_fit(X, choice(X)).loadings;
%! gap = isnan(with_gaps(X, 0.03, 1));
%! for filling = {mean(X), -9, 9, -1}
%!   Y = X .* ~gap + gap .* filling{1};
%!   info = choice(Y);
%!   assert({info.k, info.prepared.ordinal, rows(info.prepared.wild)}, {1, 1:12, nnz(gap)});
%!   assert(ppca_fit(Y, info).loadings, whole, 0.03);
%! end

%!test % items that stay continuous are named
%! X = questionnaire(40, 3, 20, -1.5:1.5, 1);
%! assert(regexp(strrep(evalc('ppca_summary(choice(X))'), "\n", ' '), 'look like ordinal items \(60\) were taken as continuous'));

%!test % random walks are differenced
%! for seed = 1:5
%!   info = choice(cumsum(planted(2500, 25, 1, seed)));
%!   assert({info.k, info.prepared.filter, ppca_choose(cumsum(planted(200, 120, 0, seed)))}, {1, [1 -1], 0});
%! end
%! assert(strfind(evalc('ppca_summary(info)'), 'random walks, so the rows were differenced'));

%!test % more factors than are counted
%! assert(expect_warning('atLimit', 'no more than 100', @ppca_choose, planted(1500, 400, 130, 1)), 100);

%!test % the summary
%! text = evalc('ppca_summary(choice(ppca_dataset(''bfi'')))');
%! assert(regexp(text, '^5 clear factors in 2800 rows of 25 columns; \d+ more are detectable but minor\.\n'));
%! assert(regexp(text, '\nProbably 5 factors \(\d\d%\)'));
%! assert(strfind(text, 'The columns were treated as ordinal, and 508 missing answers were allowed for.'));
%! X = filter(1, [1 -0.7], B ./ sqrt(mean(randn(400, 4) .^ 2, 2)));
%! X(7, 2) = 1e6;
%! text = strrep(evalc('ppca_summary(choice([X; X]))'), "\n", ' ');
%! assert(regexp(text, '1 wild cell was .*row 7.*multivariate t.*time order.*Copies of rows'));
%! expected.close = true;
%! assert(strfind(evalc('ppca_summary(expected)'), sprintf('close: %d factor', expected.rival)));

%!test % the plot marks clear and minor factors, and the edge
%! info = choice(ppca_dataset('bfi'));
%! canvas = ppca_plot(info);
%! unwind_protect
%!   drawn = @(tag, axis) get(findobj(canvas, 'Tag', tag), axis);
%!   assert({drawn('clear', 'XData'), drawn('minor', 'XData')}, {1:5, 6:info.detected});
%!   assert(max(drawn('plausible', 'YData')), max(info.probability), 1e-12);
%!   assert(all(drawn('edge', 'YData')(1:info.detected) < info.eigenvalues(1:info.detected).'));
%! unwind_protect_cleanup
%!   close(canvas);
%! end_unwind_protect

%!test % a code for a skipped question may fill most of its column
%! Z = 1 + sum(simple_structure(1000, 12, 1, 1) > reshape(-1.5:1.5, 1, 1, []), 3);
%! for code = [-9, 9, 99]
%!   Z(1:600, 7:12) = code;
%!   [k, info] = ppca_choose(Z);
%!   assert([code, k, rows(info.prepared.wild)], [code, 1, 3600]);
%! end

%!test % gaps do not hide a random walk, nor make one of a stationary series
%! for seed = 1:8
%!   steps = simple_structure(400, 18, 3, seed);
%!   [k, info] = ppca_choose(with_gaps(cumsum(steps), 0.2, seed));
%!   assert([k, sum(info.prepared.filter)], [3, 0], 1e-12);
%!   [k, info] = ppca_choose(with_gaps(filter(1, [1 -0.9], steps), 0.2, seed));
%!   assert([k, numel(info.prepared.filter) > 1, sum(info.prepared.filter) > 0.05], [3, true, true]);
%! end

%!test % a series may have columns that seldom move, start late, or are seen once a year
%! for seed = 1:6
%!   walks = cumsum(planted(240, 12, 2, seed));
%!   [dummy, coarse, late, yearly] = deal(walks);
%!   dummy(:, 1) = (1:240) > 100;
%!   coarse(:, 1) = walks(ceil((1:240) / 5) * 5, 1);
%!   late(1:180, 1:3) = NaN;
%!   yearly(mod(1:240, 12) > 0, 1) = NaN;
%!   assert(cellfun(@ppca_choose, {dummy, coarse, late, yearly}), [2 2 2 2]);
%! end
%! expect_error('constant', 'once the rows are filtered', @ppca_sbic, [walks, (1:240).'], 'Serial', true);

%!test % the few rows that show a column are not taken for outliers
%! X = simple_structure(300, 12, 3, 1);
%! X(1:288, 1) = NaN;
%! model = quietly(@ppca_fit, X, 3, 'Noise', 'diagonal', 'Robust', true);
%! assert(model.prepared.nu > 30);
%! assert(mean(model.uniqueness(2:end)), 0.51, 0.05);

%!test % gaps do not hide that rows were copied
%! X = with_gaps(planted(200, 12, 2, 1), 0.1, 1);
%! [k, info] = ppca_choose(X([1:200, repmat(1:150, 1, 3)], :));
%! assert([k, info.repeats], [2, 450]);

%!test % of two copies the better observed one stays, wherever it stands
%! X = planted(300, 9, 2, 1);
%! rare = with_gaps(X(:, 1), 0.85, 1);
%! for ordinal = {'auto', false}
%!   [~, info] = ppca_choose([rare, X], 'Ordinal', ordinal{1});
%!   assert(info.columns, 2:10);
%!   [~, info] = ppca_choose([1 - 2.54 * rare, X], 'Ordinal', ordinal{1});
%!   assert(info.columns, 2:10);
%!   [~, info] = ppca_choose([X, rare], 'Ordinal', ordinal{1});
%!   assert(info.columns, 1:9);
%! end
