% The rival criteria, simulation and the marginal likelihood.

%!shared B
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1);

%!test % the reference values
%! for name = {'wine', 'holzinger'}
%!   result = ppca_compare(test_data(name{1}), 'Methods', {'aic', 'minka', 'pesel', 'gcv', 'ng'}, 'Shape', 1, 'Precision', 2);
%!   expected = reference(['criteria_' name{1}])(:, 2:end);
%!   assert(cell2mat(struct2cell(result.scores)'), expected, -1e-9);
%!   [~, best] = max(expected .* [1 1 1 -1 1]);
%!   assert(cell2mat(struct2cell(result.k)'), best - 1);
%! end

%!test % by default, those that apply
%! methods_for = @(varargin) fieldnames(quietly(@ppca_compare, varargin{:}).k)';
%! all = {'sbic', 'bic', 'aic', 'minka', 'pesel', 'gcv', 'parallel', 'choose', 'ekc', 'map', 'nest', 'onatski'};
%! assert(methods_for(B), all);
%! assert(methods_for(ppca_moments(B)), all);
%! assert(methods_for(eig(cov(B)), 'Xtype', 'eig', 'Nobs', 300), all(1:6));
%! assert(methods_for(with_gaps(B, 0.05, 1)), all([1:3, 7:12]));
%! assert(methods_for(B, 'Methods', {'MINK', 'bic', 'minka'}), {'minka', 'bic'});
%! result = ppca_compare(B);
%! info = selection_of(@ppca_sbic, B);
%! assert({result.scores.sbic, result.scores.bic, result.selection}, {info.scores, info.bic, info});
%! assert(cell2mat(struct2cell(result.k))([1 2 4 5 6 7]), 3 * ones(6, 1));
%! assert(ppca_compare(cov(B), 'Xtype', 'cov', 'Nobs', 300).scores, result.scores, 1e-8);

%!test % one that cannot apply is an error when it is named
%! f = @ppca_compare;
%! expect_error('option', '''ng'' needs the rows', f, cov(B), 'Xtype', 'cov', 'Nobs', 300, 'Methods', 'ng', 'Shape', 1, 'Precision', 1);
%! expect_error('option', 'Shape and Precision', f, B, 'Methods', 'ng', 'Shape', 1);
%! expect_error('option', 'more than eigenvalues', f, [3 2 1], 'Xtype', 'eig', 'Nobs', 30, 'Methods', 'parallel');
%! expect_error('option', 'complete rows', f, with_gaps(B, 0.05, 1), 'Methods', 'minka');
%! expect_error('option', 'simulations only', f, B, 'Methods', 'ng1');
%! expect_error('option', 'not ''kaiser''', f, B, 'Methods', 'kaiser');

%!test % noise structures reach the likelihood criteria
%! result = quietly(@ppca_compare, test_data('holzinger'), 'Noise', {'iso', 'diag'}, 'Seed', 3);
%! assert({result.k.sbic, result.k.bic, size(result.scores.aic), size(result.scores.gcv)}, {3, 3, [9 2], [9 1]});
%! assert(ppca_fit(test_data('holzinger'), result.selection).noise, 'diagonal');

%!test % tied eigenvalues never win by Minka's criterion
%! result = ppca_compare([9 4 4 1 1 1], 'Xtype', 'eig', 'Nobs', 100, 'Methods', 'minka');
%! assert({result.k.minka, isfinite(result.scores.minka)}, {1, (0:5)' < 2});

%!test % wide and rank-deficient data
%! W = planted(25, 200, 3, 2) + cos(1:200);
%! result = ppca_compare(W);
%! assert([result.k.sbic, result.k.minka, result.k.gcv, result.k.parallel], [3 3 3 3]);
%! assert(result.scores.pesel, ppca_compare(W', 'Methods', 'pesel').scores.pesel(1:24), -1e-10);
%! assert(ppca_compare(ppca_moments(W)).scores.parallel, result.scores.parallel, 1e-9);
%! for X = {B - mean(B, 2), [B, B(:, 1)], B(:, 1:3) * reshape(sin((1:60) .^ 2), 3, 20)}
%!   k = quietly(@ppca_compare, X{1}).k;
%!   assert([k.sbic, k.bic, k.minka, k.pesel, k.gcv], [3 3 3 3 3]);
%! end

%!test % parallel analysis against a plain simulation, tall and wide
%! randn('state', 1);
%! for shape = [40 6; 8 20]'
%!   X = randn(shape');
%!   spectrum = @(Y) sort(eig(corr(Y)), 'descend')(1:6)';
%!   null = cell2mat(arrayfun(@(~) spectrum(randn(shape')), (1:2000)', 'UniformOutput', false));
%!   margins = ppca_compare(X, 'Methods', 'parallel', 'Runs', 4000).scores.parallel(1:6)';
%!   assert(spectrum(X) - margins, quantile(null, 0.95), -0.03);
%! end
%! scores = @(seed) ppca_compare(B, 'Methods', 'parallel', 'Seed', seed).scores.parallel;
%! assert(isequal(scores(1), scores(1)) && ~isequal(scores(1), scores(2)));

%!test % normal-gamma against besselk, uncentred and with counts; and where besselk overflows
%! X = B(1:40, :) + 1;
%! counts = mod(1:40, 3)';
%! [a, phi, k] = deal(2.3, 0.7, 0:9);
%! nu = a + (k - 10) / 2;
%! z = sqrt(phi * sumsq(X, 2));
%! expected = counts' * (log(2) + 5 * log(phi / 4 / pi) - gammaln(a + k / 2) + nu .* log(z / 2) + log(besselk(nu, z)));
%! result = ppca_compare(X, 'Methods', 'ng', 'Shape', a, 'Precision', phi, 'Centered', false, 'Frequency', counts);
%! assert(result.scores.ng, expected', -1e-12);
%! assert(all(isfinite(ppca_compare(planted(20, 2000, 2, 1), 'Methods', 'ng', 'Shape', 1, 'Precision', 1e-3).scores.ng)));

%!test % a seeded sample of the paper's tables, shares and distances
%! table = reference('paper_tables');
%! names = {'sbic', 'bic', 'ng1', 'ng2', 'gcv'};
%! rand('state', 1);
%! for row = table(randperm(200, 16), :)'
%!   [p, linear, n, r] = num2cell(row){1:4};
%!   values = [merge(linear == 1, r + 1:-1:2, repmat(5, 1, r)), ones(1, p - r)];
%!   result = ppca_simulate(values, n, 'Methods', names, 'Runs', 400);
%!   for i = 1:5
%!     share = (400 * result.correct.(names{i}) + 1000 * row(4 + i)) / 1400;
%!     both = sqrt(1 / 400 + 1 / 1000);
%!     assert(result.correct.(names{i}), row(4 + i), 3.5 * sqrt(share * (1 - share)) * both + 0.005);
%!     spread = max(std(abs(result.k.(names{i}) - r)), sqrt(share * (1 - share)));
%!     assert(result.distance.(names{i}), row(9 + i), 3.5 * spread * both + 0.005);
%!   end
%! end

%!test % the paper's example of 75.6% against 0.3%
%! result = ppca_simulate([ones(1, 11), 2 * ones(1, 9)], 500, 'Runs', 2000);
%! assert({result.r, size(result.k.sbic), fieldnames(result.k)'}, {9, [2000 1], {'sbic', 'bic'}});
%! assert([result.correct.sbic, result.correct.bic], [0.7565, 0.003], [0.052, 0.011]);
%! assert(result.distance.sbic, mean(abs(result.k.sbic - 9)), 1e-12);

%!test % seeds matter, threads and units do not
%! args = {[3 2 1 1 1 1], 40, 'Runs', 300, 'Methods', {'sbic', 'parallel', 'ng1', 'pesel'}};
%! one = with_threads(1, @ppca_simulate, args{:});
%! assert(with_threads(2, @ppca_simulate, args{:}), one);
%! assert(ppca_simulate(4 * args{1}, args{2:end}).k, one.k);
%! assert(~isequal(ppca_simulate(args{:}, 'Seed', 1).k.sbic, one.k.sbic));
%! assert(one.correct.parallel > 0.05);

%!test % wide samples, huge samples, and a prior of the user's
%! assert(ppca_simulate([90 60 ones(1, 198)], 30, 'Runs', 50, 'Methods', {'sbic', 'pesel', 'gcv'}).correct.sbic > 0.9);
%! assert(ppca_simulate([1.001 1 1], 1e10, 'Runs', 50).correct.sbic > 0.9);
%! result = ppca_simulate([5 1 1], 30, 'Runs', 50, 'Methods', {'ng', 'ng1'}, 'Shape', 3.3 / 4.35 / 2, 'Precision', 3.3 / 4.35);
%! assert(result.k.ng, result.k.ng1);

%!test
%! f = @ppca_simulate;
%! expect_error('option', 'eigenvalue 2 is 0', f, [1 0], 10);
%! expect_error('nonfinite', 'eigenvalue 1', f, [Inf 1], 10);
%! expect_error('size', 'vector', f, eye(2), 10);
%! expect_error('option', '''n''', f, [2 1], 1);
%! expect_error('option', 'Runs', f, [2 1], 10, 'Runs', 0);
%! expect_error('type', 'numeric', f, 'ab', 10);

%!test % the evidence against numerical integration
%! X = planted(8, 2, 1, 3) / 2;
%! C = X' * X;
%! step = 0.08;
%! [w1, w2, t] = ndgrid(-5:step:5, -5:step:5, -6:step:3);
%! v = exp(t);
%! determinant = v .* (v + w1 .^ 2 + w2 .^ 2);
%! form = (C(1, 1) * (v + w2 .^ 2) - 2 * C(1, 2) * w1 .* w2 + C(2, 2) * (v + w1 .^ 2)) ./ determinant;
%! integrand = exp(-form / 2 - 4 * log(determinant) - 9 * log(2 * pi) - (w1 .^ 2 + w2 .^ 2) / 2 - v + t);
%! [logZ, se] = silently(@ppca_evidence, X, 1, 'Draws', 2e5);
%! assert(se < 0.01 && abs(logZ - log(sum(integrand(:)) * step ^ 3)) < 4 * se);
%! exact = log(integral(@(v) exp(-trace(C) ./ (2 * v) - 8 * log(2 * pi * v) - v), 0, Inf, 'AbsTol', 0));
%! [logZ, se] = ppca_evidence(ppca_moments(X), 0);
%! assert(abs(logZ - exact) < 4 * se);

%!test % it falls with log n at the rate of the learning coefficient
%! randn('state', 1);
%! for r = 0:1
%!   ratio = zeros(100, 2);
%!   for at = 1:200
%!     n = 50 + 450 * (at > 100);
%!     X = randn(n, 2) .* sqrt([1 + r, 1]);
%!     saturated = -n / 2 * (2 * log(2 * pi) + 2 + log(det(X' * X / n)));
%!     ratio(at) = quietly(@ppca_evidence, X, 1, 'Draws', 30000, 'Seed', at) - saturated;
%!   end
%!   assert(diff(mean(ratio)) / log(10), -ppca_learning_coefficient(2, 1, r), 0.1);
%! end

%!test % with two components too, and its standard error is honest
%! X = planted(4, 3, 0, 3);
%! [logZ, se] = arrayfun(@(seed) silently(@ppca_evidence, X, 2, 'Seed', seed), 1:100);
%! assert(std(logZ), mean(se), -0.25);
%! likelihood = @(S) exp(-trace(X / S * X') / 2) / det(2 * pi * S) ^ 2;
%! outer = @(W) W * W';
%! plain = arrayfun(@(~) likelihood(outer(randn(3, 2)) - log(rand()) * eye(3)), 1:10000);
%! assert(mean(logZ), log(mean(plain)), 4 * std(plain) / mean(plain) / 100);

%!test
%! expect_warning('fewDraws', 'Draws', @ppca_evidence, B, 3);
%! expect_error('option', 'at most 9', @ppca_evidence, B, 10);
%! expect_error('missing', 'row 1', @ppca_evidence, [NaN 1; 2 3], 1);
%! expect_error('size', 'two rows', @ppca_evidence, 1:3, 1);

%!test % the empirical Kaiser criterion and Velicer's partials, written out
%! X = test_data('bfi');
%! [R, n, p] = deal(corr(X), rows(X), columns(X));
%! [V, e] = eig(R, 'vector');
%! [V, e] = deal(fliplr(V), flipud(e));
%! result = ppca_compare(X, 'Methods', {'ekc', 'map'});
%! reference = max((p - [0; cumsum(e(1:end - 1))]) ./ (p:-1:1)' * (1 + sqrt(p / n)) ^ 2, 1);
%! assert(result.scores.ekc, e - reference, 1e-10);
%! for k = 0:p - 2
%!   rest = R - V(:, 1:k) * diag(e(1:k)) * V(:, 1:k)';
%!   assert(result.scores.map(k + 1), (sumsq((rest ./ sqrt(diag(rest) * diag(rest)'))(:)) - p) / (p * (p - 1)), 1e-10);
%! end
%! assert([result.k.ekc, result.k.map], [find(e <= reference, 1) - 1, 5]);

%!test % Onatski's k is a fixed point of its own slope
%! for X = {planted(200, 60, 4, 1), planted(40, 300, 4, 1)}
%!   result = ppca_compare(X{1}, 'Methods', 'onatski');
%!   e = sort(eig(corr(X{1})), 'descend');
%!   slope = polyfit((4:8)' .^ (2 / 3), e(5:9), 1)(1);
%!   assert({result.k.onatski, result.scores.onatski(1:20)}, {4, e(1:20) - e(2:21) + 2 * slope}, 1e-9);
%! end

%!test % NEST starts as parallel analysis, and then simulates the fitted factors
%! for X = {planted(150, 10, 1, 2, linspace(1, 2, 10)), planted(20, 30, 1, 2)}
%!   model = quietly(@ppca_fit, zscore(X{1}), 1, 'Noise', 'diagonal');
%!   second = @(Y) sort(eig(corr(Y)), 'descend')(2);
%!   draw = @() randn(rows(X{1}), 1) * model.W' + randn(size(X{1})) .* sqrt(model.psi(:)');
%!   percentile = quantile(arrayfun(@(run) second(draw()), 1:1000), 0.95);
%!   scores = ppca_compare(X{1}, 'Methods', 'nest', 'Runs', 2000).scores.nest;
%!   assert(second(X{1}) - scores(2), percentile, -0.025);
%! end
%! result = ppca_compare(planted(100, 8, 0, 1), 'Methods', {'nest', 'parallel'}, 'Runs', 4000);
%! assert(result.scores.nest, [result.scores.parallel(1); NaN(7, 1)], 0.02);

%!test % 'choose' is ppca_choose, with gaps too
%! X = ppca_dataset('bfi')(1:600, :);
%! result = ppca_compare(X, 'Methods', 'choose', 'MaxComponents', 8);
%! [k, info] = ppca_choose(X, 'MaxComponents', 8);
%! assert({result.k.choose, result.scores.choose(1:k)}, {k, info.margin(1:k)(:)}, 1e-10);

%!test % the added rules keep out of the default where they are slow or cannot judge
%! added = @(X) intersect(fieldnames(quietly(@ppca_compare, X, 'Runs', 5).k)', {'ekc', 'map', 'nest', 'onatski'});
%! assert(added(planted(200, 60, 2, 1)), {'ekc', 'map', 'onatski'});
%! assert(added(planted(20, 40, 2, 1)), {'ekc', 'onatski'});
%! assert(added(B(:, 1)), {'ekc', 'map', 'nest'});
%! expect_error('option', '7 columns', @ppca_compare, B(:, 1:6), 'Methods', 'onatski');
%! expect_error('option', '7 columns', @ppca_simulate, [3 1 1], 50, 'Methods', 'onatski');
%! expect_error('option', '2000 columns', @ppca_compare, planted(10, 2001, 1, 1), 'Methods', 'map');
%! assert(fieldnames(ppca_compare(B, 'Methods', {'m', 'ma', 'ne'}).k)', {'minka', 'map', 'nest'});

%!test % they can be simulated, and wide samples are turned without a p x p rotation
%! names = {'choose', 'ekc', 'map', 'nest', 'onatski'};
%! result = ppca_simulate([12 9 ones(1, 18)], 300, 'Runs', 20, 'Methods', names);
%! % Beside strong factors, the noise of standardised columns is unequal, which EKC overcounts.
%! assert(all(cell2mat(struct2cell(rmfield(result.correct, 'ekc'))) >= 0.7) && all(result.k.ekc >= 2));
%! wide = {[900 600 ones(1, 1998)], 30, 'Runs', 10};
%! turned = ppca_simulate(wide{:}, 'Methods', {'sbic', 'onatski'});
%! assert({turned.k.sbic, turned.correct.onatski >= 0.8}, {ppca_simulate(wide{:}).k.sbic, true});

%!test % the rules on correlations take missing values, and say how
%! rules = {'parallel', 'ekc', 'map', 'nest', 'onatski'};
%! for call = {simple_structure(600, 18, 3, 1), 'EM estimates'; simple_structure(150, 18, 3, 1), 'their means'; simple_structure(60, 70, 3, 1), 'their means'}.'
%!   result = quietly(@ppca_compare, with_gaps(call{1}, 0.1, 1), 'Methods', rules, 'Runs', 50);
%!   assert(cell2mat(struct2cell(result.k)).', [3 3 3 3 3]);
%!   assert(strfind(result.note, call{2}));
%! end
%! result = ppca_compare(ppca_dataset('bfi'), 'Runs', 20);
%! assert(all(isfield(result.k, rules)) && any(strfind(result.note, 'unfit for these data: minka, pesel, gcv.')));
%! assert(isempty(ppca_compare(ppca_dataset('holzinger'), 'Runs', 20).note));

%!test % missing values do not make parallel analysis find factors in noise
%! found = arrayfun(@(seed) ppca_compare(with_gaps(planted(400, 10, 0, seed), 0.3, seed), 'Methods', 'parallel', 'Max', 2, 'Runs', 400).k.parallel, 1:40);
%! assert(mean(found > 0) <= 0.2);

%!test % what would take long is left out by default, and named
%! result = ppca_compare(planted(200, 60, 2, 1), 'Runs', 1e6);
%! assert(~isfield(result.k, 'parallel') && any(strfind(result.note, 'too slow, unless Methods names them: parallel, nest.')));
