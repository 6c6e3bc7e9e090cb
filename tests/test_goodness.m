% The tests of fit, and the indices that follow them.

%!function share = rejected(test, runs)
%!  share = mean(arrayfun(test, 1:runs) < 0.05);
%!endfunction

%!function X = one_gap(X)
%!  X(2, 3) = NaN;
%!endfunction

%!function X = two_factors(n, seed)
%!  randn('state', seed);
%!  X = randn(n, 2) * chol([1 0.6; 0.6 1]) * kron(eye(2), 0.7 * ones(1, 5)) + sqrt(0.51) * randn(n, 10);
%!endfunction

%!shared B, w, ml, items
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = test_data('bfi');
%! w = 1 + mod(1:rows(B), 5).';
%! ml = {'Noise', 'diagonal', 'Starts', 1};
%! items = [ml, {'Ordinal', true}];

%!test % lavaan's WLSMV, MLM and weighted MLR
%! expected = reference('scaled_bfi');
%! options = {{'Estimator', 'dwls'}, [ml, {'Test', 'scaled'}], [ml, {'Weights', w}]};
%! for i = 1:3
%!   model = ppca_fit(B, 5, options{i}{:});
%!   a = ppca_assess(model, B);
%!   assert({model.test, a.test, a.new_rows, a.dfe}, {'scaled', 'scaled', false, 185});
%!   assert([model.chisq, a.chisq], expected([i i], 1).', -[0.001 0.01 0.1](i));
%!   assert([a.rmsea, a.cfi, a.srmr], expected(i, 3:5), [0.001 0.003 1e-4]);
%! end

%!test % the scaling factor is tr(U Gamma) over the freedom, with the matrices written out
%! X = two_factors(200, 1)(:, 3:8) .* exp(linspace(-0.5, 0.5, 6));
%! X ./= sqrt(meansq(randn(200, 5), 2));
%! for groups = {1:6, [1 1 1 2 2 2], ones(1, 6)}
%!   model = silently(@ppca_fit, X, 1, 'Noise', groups{1}, 'Test', 'scaled');
%!   K = inv(model.W * model.W.' + diag(model.psi));
%!   Delta = [kron(eye(6), model.W) + kron(model.W, eye(6)), eye(36)(:, 1:7:end) * (groups{1}.' == unique(groups{1}))];
%!   V = kron(K, K) / 2;
%!   U = V - V * Delta * pinv(Delta.' * V * Delta) * Delta.' * V;
%!   Gamma = cov(repelem(center(X), 1, 6) .* repmat(center(X), 1, 6), 1);
%!   F = trace(K * cov(X, 1)) - log(det(K * cov(X, 1))) - 6;
%!   correction = merge(max(groups{1}) == 1, 2 + (11 + 2 / 5) / 6, 1 + 17 / 6 + 2 / 3);
%!   assert(model.chisq, (200 - correction) * F / (trace(U * Gamma) / model.dfe), -1e-5);
%! end

%!test % random probes serve many columns
%! X = simple_structure(3000, 60, 3, 1);
%! assert(ppca_fit(X, 3, ml{:}, 'Test', 'scaled').chisq, ppca_fit(X, 3, ml{:}).chisq, -0.015);
%! model = ppca_fit(X > 0, 3, 'Estimator', 'dwls');
%! assert(abs(model.chisq - model.dfe) < 3 * sqrt(2 * model.dfe));
%! skipped = ppca_fit(X > 0, 3, 'Estimator', 'dwls', 'Check', false);
%! assert(isnan(skipped.pvalue) && any(strfind(skipped.note, 'left out')));

%!test % the test does not depend on order, units, counts, the scale of the weights, or the threads
%! X = with_gaps(B(1:400, 1:10), 0.03, 1);
%! counts = mod(1:400, 3).';
%! for options = {items, {'Estimator', 'dwls'}, {'Estimator', 'uls'}, [ml, {'Test', 'scaled'}]}
%!   chisq = @(X, varargin) quietly(@ppca_fit, X, 2, options{1}{:}, varargin{:}).chisq;
%!   assert(chisq(rot90(X, 2) .* (1:10)), chisq(X), -1e-4);
%!   assert(chisq(X, 'Frequency', counts), chisq(repelem(X, counts, 1)), -1e-4);
%!   assert(chisq(X, 'Weights', 1e-9 * ones(400, 1)), chisq(X), -1e-4);
%!   assert(with_threads(1, chisq, X), with_threads(3, chisq, X));
%! end

%!test % small samples with one missing value, or a fixed sum, keep Bartlett's correction
%! X = planted(60, 20, 2, 1);
%! assert(ppca_fit(one_gap(X), 2, ml{:}).chisq, ppca_fit(X, 2, ml{:}).chisq, -0.02);
%! assert(ppca_fit(one_gap(X), 2).chisq, ppca_fit(X, 2).chisq, -0.02);
%! assert(rejected(@(seed) quietly(@ppca_fit, center(planted(60, 20, 2, seed), 2), 2, ml{:}).pvalue, 60) <= 0.12);
%! assert(strfind(ppca_assess(ppca_fit(X, 2, ml{:}), X).note, 'rejects true models too often'));

%!test % the RMSEA does not shrink with the share of missing values
%! X = two_factors(4000, 1);
%! whole = ppca_assess(ppca_fit(X, 1, ml{:}), X);
%! X = with_gaps(X, 0.3, 1);
%! a = ppca_assess(ppca_fit(X, 1, ml{:}), X);
%! assert([a.rmsea, a.cfi, a.tli], [whole.rmsea, whole.cfi, whole.tli], [0.01 0.02 0.02]);

%!test % new rows are recognised, and a true model is not rejected on them
%! held_out = @(X, varargin) ppca_assess(ppca_fit(X(1:300, :), 3, varargin{:}), X(301:end, :));
%! assert(rejected(@(seed) held_out(simple_structure(600, 15, 3, seed), ml{:}).pvalue, 60) <= 0.12);
%! X = simple_structure(600, 15, 3, 1);
%! X = [zscore(X(1:300, :)); zscore(X(301:end, :))];
%! for call = {X, ml; with_gaps(X, 0.05, 1), ml; X, {'Estimator', 'uls'}; X > 0, items; X > 0, {'Estimator', 'dwls'}}.'
%!   a = quietly(held_out, call{1}, call{2}{:});
%!   assert(a.new_rows && a.dfe > 63 && a.pvalue > 0.001 && any(strfind(a.note, 'new rows')));
%!   other = call{1};
%!   other(301:end, :) = other(301:end, [2 1 3:end]);
%!   assert(quietly(held_out, other, call{2}{:}).pvalue < 1e-6);
%! end

%!test % a model's own rows are known in any form
%! X = ppca_dataset('holzinger');
%! model = ppca_fit(X, 3, ml{:}, 'Rotate', 'oblimin');
%! assert(~ppca_assess(model, flipud(X)).new_rows && ~ppca_assess(model, ppca_moments(X)).new_rows);
%! assert(~ppca_assess(model, round(1000 * cov(X)) / 1000, 'Xtype', 'covariance', 'Nobs', 301).new_rows);
%! assert(ppca_assess(model, X(2:end, :)).new_rows);

%!test % rare yes/no items: p-values are uniform, and the RMSEA is that of the latent variables
%! pvalues = arrayfun(@(seed) quietly(@ppca_fit, simple_structure(1000, 10, 1, seed) > 1.28, 1, items{:}).pvalue, 1:40);
%! assert(mean(pvalues), 0.5, 0.12);
%! Z = two_factors(8000, 1);
%! latent = ppca_assess(ppca_fit(Z, 1, ml{:}), Z).rmsea;
%! for options = {items, {'Estimator', 'dwls'}}
%!   assert(ppca_assess(ppca_fit(Z > 1.28, 1, options{1}{:}), Z > 1.28).rmsea, latent, 0.025);
%! end

%!test % empty cells are allowed for by maximum likelihood, and noted by least squares
%! extreme = @(seed) simple_structure(1000, 15, 1, seed) > linspace(-2.2, 2.2, 15);
%! assert(rejected(@(seed) quietly(@ppca_fit, extreme(seed), 1, items{:}).pvalue, 20) <= 0.15);
%! assert(strfind(quietly(@ppca_fit, extreme(1), 1, 'Estimator', 'dwls').note, 'empty cell'));

%!test % what cannot be trusted is NaN, with a note
%! X = questionnaire(1000, 1, 12, -1.5:1.5, 1);
%! skipped = X;
%! skipped(X(:, 1) + X(:, 2) <= 5, 7:12) = NaN;
%! for call = {skipped, items, 'missing according'; X, {'Ordinal', true}, 'diagonal noise'
%!             X, {'Estimator', 'dwls', 'Test', 'normal'}, 'only the scaled'}.'
%!   model = quietly(@ppca_fit, call{1}, 1, call{2}{:});
%!   a = ppca_assess(model, call{1});
%!   assert([model.pvalue, a.pvalue, a.rmsea, a.cfi], NaN(1, 4));
%!   assert(any(strfind(model.note, call{3})) && any(strfind(a.note, call{3})));
%! end

%!test % an item's Heywood case is flagged, and equal noise in unlike items is warned of
%! floors = 0;
%! for seed = 1:20
%!   randn('state', seed);
%!   a = [0.95 0.8 0.7 0.6 0.5];
%!   model = quietly(@ppca_fit, randn(300, 1) * a + randn(300, 5) .* sqrt(1 - a .^ 2) > [1 0 0 0.5 -0.5], 1, items{:});
%!   assert(model.heywood, nnz(model.uniqueness < 0.0050001));
%!   floors += model.heywood;
%! end
%! assert(floors > 0);
%! Z = simple_structure(2000, 8, 1, 1);
%! expect_warning('unequalNoise', 'coarsely.*''diagonal''', @ppca_fit, [round(Z(:, 1:4)), Z(:, 5:8) > 1.3], 1, 'Ordinal', true);

%!test % conflicts
%! expect_error('option', 'scaled test needs the rows', @ppca_fit, ppca_moments(B), 2, 'Test', 'scaled');
%! assert(ppca_fit(B, 2, 'T', zeros(25, 2) ./ (mod(1:25, 2).' == [0 1]), 'Rotate', 'target').rotate, 'target');

%!test % one NaN does not bring the means into the test
%! X = ppca_dataset('holzinger');
%! holed = X + 5;
%! holed(1, 1) = NaN;
%! for model = {ppca_fit(X, 3, 'Noise', 'diagonal'), ppca_fit(cov(X), 3, 'Noise', 'diagonal', 'Xtype', 'covariance', 'Nobs', 301), ...
%!              ppca_fit(X(1:2:end, :), 3, 'Noise', 'diagonal')}
%!   for test = {'normal', 'scaled'}
%!     [whole, short] = deal(ppca_assess(model{1}, X, 'Test', test{1}), ppca_assess(model{1}, holed, 'Test', test{1}));
%!     assert([short.chisq, short.dfe], [whole.chisq, whole.dfe], -0.1);
%!   end
%! end

%!test % most of a model's own rows are not taken for new evidence on its parameters
%! X = ppca_dataset('holzinger');
%! model = ppca_fit(X, 3, 'Noise', 'diagonal');
%! for kept = {2:301, 1:250}
%!   for test = {'normal', 'scaled'}
%!     result = ppca_assess(model, X(kept{1}, :), 'Test', test{1});
%!     again = ppca_fit(X(kept{1}, :), 3, 'Noise', 'diagonal', 'Test', test{1});
%!     assert([result.chisq, result.dfe], [again.chisq, 12], 1e-2);
%!     assert(any(strfind(result.note, 'structure alone')));
%!   end
%! end
