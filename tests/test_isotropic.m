% Probabilistic PCA on complete, full-rank data.

%!shared B
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1);

%!function check_reference(name, k)
%!  [X, options] = test_data(name);
%!  info = selection_of(@ppca_sbic, X, options{:});
%!  expected = reference(['ppca_' name]);
%!  assert([info.loglik, info.scores, info.bic], expected(:, 2:4), -1e-9);
%!  assert(info.k, k);
%!endfunction

%!test check_reference('wine', 8)
%!test check_reference('holzinger', 7)
%!test check_reference('states', 7)
%!test check_reference('bfi', 17)
%!test check_reference('harman74_cov', 4)
%!testif ; exist(decathlon_file(), 'file')
%! check_reference('decathlon', 6)

%!test % info describes what was analysed
%! [k, scores, info] = silently(@ppca_sbic, B);
%! assert({k, info.k, info.noise, info.n, info.p, info.rank}, {3, 3, 1, 300, 10, 10});
%! assert({info.format, info.kind, info.noise_names, info.swapped}, {1, 'selection', {'isotropic'}, false});
%! assert({info.scores, info.columns, info.groups}, {scores, 1:10, ones(10, 1)});
%! assert(info.eigenvalues, sort(eig(cov(B, 1)), 'descend'), -1e-12);
%! assert(info.posterior, exp(scores - max(scores)) / sum(exp(scores - max(scores))), 1e-12);
%! assert({info.saturated, info.converged, info.heywood}, {(0:9)' == 9, true(10, 1), zeros(10, 1)});

%!test % rotating, rescaling, shifting and reordering change nothing but the Jacobian
%! for seed = 1:20
%!   [n, p] = deal(30 + 17 * seed, 3 + mod(5 * seed, 23));
%!   X = planted(n, p, mod(seed, 3), seed);
%!   [Q, ~] = qr(randn(p));
%!   [k, scores] = quietly(@ppca_sbic, X);
%!   variants = {X * Q, 0; X + 1e8, 0; X(randperm(n), randperm(p)), 0; ...
%!               X * 1e100, log(1e100); X * 1e-100, log(1e-100)};
%!   for variant = variants'
%!     [k2, scores2] = quietly(@ppca_sbic, variant{1});
%!     assert(k2, k);
%!     assert(scores2 + n * p * variant{2}, scores, -1e-8);
%!   end
%! end

%!test % data, covariance, one triangle and eigenvalues agree
%! for centered = [true, false]
%!   [~, expected] = quietly(@ppca_sbic, B + 0.1, 'Centered', centered);
%!   C = merge(centered, cov(B), (B + 0.1)' * (B + 0.1) / 300);
%!   gaps = C + triu(NaN(10), 1);
%!   for S = {C, triu(C), tril(C), gaps, gaps', sparse(C)}
%!     [~, scores] = quietly(@ppca_sbic, S{1}, 'Xtype', 'cov', 'Nobs', 300, 'Centered', centered);
%!     assert(scores, expected, -1e-12);
%!   end
%!   values = eig(C);
%!   [~, scores] = quietly(@ppca_sbic, values(randperm(10))', 'Xtype', 'eig', 'Nobs', 300, 'Centered', centered);
%!   assert(scores, expected, -1e-12);
%! end

%!test % the zero-mean model has the paper's penalties
%! info = selection_of(@ppca_sbic, B, 'Centered', false);
%! assert(info.eigenvalues, sort(eig(B' * B / 300), 'descend'), -1e-12);
%! assert(info.scores, sbic_solve(info.loglik, ppca_learning_coefficient(10, (0:9)', 0:9), 300), -1e-13);

%!test % standardising gives the result of zscore
%! X = B .* (1:10) + 7;
%! for centered = [true, false]
%!   [~, expected] = quietly(@ppca_sbic, zscore(X), 'Centered', centered);
%!   [~, scores] = quietly(@ppca_sbic, X, 'Standardize', true, 'Centered', centered);
%!   assert(scores, expected, -1e-12);
%! end
%! [~, scores] = quietly(@ppca_sbic, cov(X), 'Standardize', true, 'Xtype', 'cov', 'Nobs', 300);
%! assert(scores, selection_of(@ppca_sbic, zscore(X)).scores, -1e-12);

%!test % every class gives the scores of its values as doubles
%! X = round(8 * B);
%! for name = {'single', 'int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'}
%!   Y = cast(X + 120 * (name{1}(1) == 'u'), name{1});
%!   assert(selection_of(@ppca_sbic, Y).scores, selection_of(@ppca_sbic, double(Y)).scores, -1e-12);
%! end
%! assert(selection_of(@ppca_sbic, B > 0).scores, selection_of(@ppca_sbic, double(B > 0)).scores, -1e-12);

%!test % panels, padding and both ways to accumulate give Octave's eigenvalues
%! for shape = [5 1; 7 2; 513 3; 4097 21; 9000 97; 2100 515; 1100 1030]'
%!   X = planted(shape(1), shape(2), 1, shape(1)) + 50;
%!   expected = sort(eig(cov(X, 1)), 'descend');
%!   assert(selection_of(@ppca_sbic, X).eigenvalues, expected, 1e-12 * expected(1));
%! end

%!test % an outlying first row does not cost the small eigenvalues their digits
%! X = planted(5000, 4, 1, 2);
%! X(1, 1) = 1e7;
%! assert(selection_of(@ppca_sbic, X).eigenvalues, svd(X - mean(X)) .^ 2 / 5000, -1e-8);

%!test % eigenvalues keep their digits over sixty orders of magnitude: their product is known
%! scales = 10 .^ [0 -15 9 3 -6 15 -12 6 -3 12];
%! values = selection_of(@ppca_sbic, B .* scales).eigenvalues;
%! assert(sum(log(values)), log(det(cov(B, 1))) + 2 * sum(log(scales)), 1e-10);

%!test % MaxComponents cuts the scores, and is capped
%! [~, all_scores] = ppca_sbic(B);
%! [k, scores] = expect_warning('atLimit', 'k = 2.*MaxComponents', @ppca_sbic, B, 'MaxComponents', 2);
%! assert({k, scores}, {2, all_scores(1:3)});
%! assert(selection_of(@ppca_sbic, B, 'MaxComponents', Inf).scores, all_scores);
%! assert(selection_of(@ppca_sbic, B, 'MaxComponents', 0).scores, all_scores(1));

%!test % a cap on clean data is not blamed on the noise
%! expect_warning('atLimit', 'MaxComponents', @ppca_sbic, planted(500, 10, 6, 3), 'MaxComponents', 4);
%! expect_warning('atLimit', 'fa_sbic', @ppca_sbic, test_data('states'), 'Noise', 'isotropic');

%!test % a prior enters the recursion and the choice
%! X = test_data('wine');
%! prior = 20 .^ -(0:13)';
%! info = selection_of(@ppca_sbic, X, 'Prior', [prior; -1]');
%! [scores, posterior] = sbic_solve(info.loglik, ppca_learning_coefficient(14, (0:13)', 0:13) + 7, 21, 'Prior', prior);
%! assert({info.scores, info.posterior}, {scores, posterior}, 1e-10);
%! assert(info.k, find(posterior == max(posterior)) - 1);
%! assert(info.k < 8);

%!test % equal eigenvalues
%! [k, scores] = silently(@ppca_sbic, ones(1, 6), 'Xtype', 'eigenvalues', 'Nobs', 100);
%! assert(k == 0 && all(isfinite(scores)));
%! assert(ppca_sbic(eye(6), 'Xtype', 'covariance', 'Nobs', 100), 0);

%!test % the smallest inputs
%! assert(quietly(@ppca_sbic, [1 2; 3 5]), 0);
%! assert(silently(@ppca_sbic, [1; 2; 4]), 0);
%! assert(silently(@fa_sbic, [1; 2; 4]), 0);

%!test % unequal noise is noticed, and only then
%! expect_warning('unequalNoise', 'fa_sbic', @ppca_sbic, test_data('holzinger'));
%! expect_warning('unequalNoise', 'fa_sbic', @ppca_sbic, test_data('states'));
%! assert(expect_warning('unequalNoise', 'fa_sbic', @ppca_sbic, zscore(B)) > 3);
%! silently(@ppca_sbic, test_data('wine'));
%! silently(@ppca_sbic, test_data('holzinger'), 'Noise', 'isotropic');
%! for seed = 1:20
%!   silently(@ppca_sbic, planted(400, 10, 5, seed));
%! end
%! expect_warning('unequalNoise', 'fa_sbic', @ppca_sbic, planted(900, 250, 4, 1) .* 10 .^ linspace(0, 3, 250));
%! assert(silently(@ppca_sbic, planted(900, 250, 100, 1)), 100);

%!test % the example data
%! [X, names] = ppca_dataset('BFI');
%! assert({size(X), nnz(isnan(X)), numel(names), names{25}}, {[2800 25], 508, 25, 'O5'});
%! assert(size(ppca_dataset('wine')), [21 14]);
%! expect_error('option', 'holzinger', @ppca_dataset, '../iris');
