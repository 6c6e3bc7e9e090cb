% Least squares, sampling weights, reliability, and scores with a given covariance.

%!shared B, w, H, ml
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = test_data('bfi');
%! w = 1 + mod(1:rows(B), 5).';
%! H = ppca_dataset('holzinger');
%! ml = {'Noise', 'diagonal'};

%!test % the uniquenesses of psych's uls, and of lavaan's WLSMV and weighted maximum likelihood
%! models = [ppca_fit(B, 5, 'Estimator', 'minres'), ppca_fit(B, 5, 'Estimator', 'dwls'), ppca_fit(B, 5, ml{:}, 'Weights', w)];
%! assert([models.uniqueness], reference('uniqueness_bfi'), 2e-4);
%! assert({models.estimator; models.noise}, {'uls', 'dwls', 'ml'; 'diagonal', 'diagonal', 'diagonal'});

%!test % least squares is where principal-axis factoring ends, for singular and indefinite matrices too
%! R = corr(H);
%! bent = R;
%! bent(4, 5) = bent(5, 4) = 0.2;
%! bent(4, 6) = bent(6, 4) = bent(5, 6) = bent(6, 5) = 0.8;
%! expect_error('covariance', '''Estimator'', ''uls''', @ppca_fit, bent, 1, 'Xtype', 'covariance', 'Nobs', 301);
%! wide = planted(20, 30, 1, 1);
%! for call = {R, {R, 3, 'Xtype', 'covariance', 'Nobs', 301}; corr(wide), {wide, 1}
%!             bent, {bent, 1, 'Xtype', 'covariance', 'Nobs', 301}}.'
%!   model = quietly(@ppca_fit, call{2}{:}, 'Estimator', 'pa');
%!   [V, e] = eig(call{1} - diag(model.uniqueness), 'vector');
%!   inside = model.uniqueness > 0.01;
%!   assert(sumsq(V(:, end - model.k + 1:end) .* sqrt(e(end - model.k + 1:end)).', 2)(inside), 1 - model.uniqueness(inside), ...
%!          merge(all(inside), 1e-6, 0.05));
%! end
%! assert(isnan(model.pvalue) && any(strfind(model.note, 'indefinite')));

%!test % such models rotate, score, assess and bootstrap
%! X = with_gaps(B(1:500, 1:10), 0.02, 1);
%! [~, choice] = ppca_choose(X);
%! for options = {{choice, 'Estimator', 'dwls'}, {2, 'Estimator', 'uls', 'Standardize', true}, {2, 'Weights', w(1:500), ml{:}}}
%!   [model, ~] = silently(@ppca_fit, X, options{1}{:}, 'Rotate', 'oblimin');
%!   assert(ppca_rotate(ppca_rotate(model, 'none'), 'oblimin').loadings, model.loadings, 1e-6);
%!   assert(max(abs(corr(ppca_transform(model, X), ppca_transform(ppca_fit(X, 2, ml{:}, 'Rotate', 'oblimin'), X)))) > 0.9);
%!   assert(~ppca_assess(model, X).new_rows);
%!   intervals = silently(@ppca_bootstrap, X, model, 'Runs', 30);
%!   assert(intervals.failed == 0 && all(intervals.se(:) > 0.01 & intervals.se(:) < 0.15));
%! end

%!test % whole weights give the estimates of counts, on Kish's n
%! counts = w(1:301);
%! kish = sum(counts) ^ 2 / sumsq(counts);
%! for X = {H, with_gaps(H, 0.05, 1), H - mean(H, 2), planted(301, 400, 2, 1)}
%!   [weighted, counted] = deal(quietly(@ppca_fit, X{1}, 2, 'Weights', counts / 7), quietly(@ppca_fit, X{1}, 2, 'Frequency', counts));
%!   assert({weighted.n, weighted.mu, weighted.W, weighted.psi}, {kish, counted.mu, counted.W, counted.psi}, 1e-4);
%! end
%! assert(ppca_polychoric(B(:, 1:4), 'Weights', w), ppca_polychoric(B(:, 1:4), 'Frequency', w), 1e-8);
%! [k, ~, info] = fa_sbic(H, 'Weights', counts);
%! assert([k, info.n, quietly(@ppca_fit, H, info).n], [3, kish, kish], 1e-9);

%!test % a model's weights are not put on new rows
%! model = ppca_fit(H(1:2:300, :), 3, ml{:}, 'Weights', w(1:150));
%! assert([ppca_assess(model, H(1:2:300, :)).n, ppca_assess(model, H(2:2:300, :)).n], [model.n, 150], 1e-9);

%!test % weights decide which rows the choice hears
%! X = [planted(400, 12, 1, 1); planted(400, 12, 3, 2)];
%! faint = [ones(400, 1); 1e-4 * ones(400, 1)];
%! for Y = {X, with_gaps(X, 0.05, 1), round(X / 3)}
%!   assert(ppca_choose(Y{1}, 'Weights', faint), 1);
%! end
%! assert([ppca_sbic(X, 'Weights', faint), ppca_sbic(with_gaps(X, 0.05, 1), 'Weights', faint)], [1 1]);

%!test % bad weights, and options that conflict
%! for bad = [0 -1 NaN Inf]
%!   expect_error('option', 'weight of row 2 .*positive', @ppca_choose, H, 'Weights', [1; bad; ones(299, 1)]);
%! end
%! expect_error('size', '3 weights for 301 rows', @fa_sbic, H, 'Weights', 1:3);
%! expect_error('size', 'count as only 1.0', @ppca_sbic, H, 'Weights', [1e9; ones(300, 1)]);
%! expect_error('option', 'Weights need the rows', @ppca_fit, ppca_moments(H), 2, 'Weights', w(1:301));
%! expect_error('option', 'Serial and Weights', @ppca_fit, H, 2, 'Weights', w(1:301), 'Serial', true);
%! expect_error('wide', 'selection with Weights', @ppca_sbic, H(1:8, :), 'Weights', 1:8);
%! expect_error('option', 'no likelihood to choose k', @ppca_fit, H, 'Estimator', 'uls');
%! expect_error('option', 'must be diagonal', @ppca_fit, H, 2, 'Estimator', 'uls', 'Noise', 'isotropic');
%! expect_error('option', 'for ordinal items', @ppca_fit, H, 2, 'Estimator', 'dwls');
%! expect_error('option', 'needs the items', @ppca_fit, ppca_moments(B), 2, 'Estimator', 'dwls');

%!test % psych's omega, whatever the rotation, and the determinacy of the regression scores
%! model = ppca_fit(B, 5, ml{:}, 'Rotate', 'promax');
%! a = ppca_assess(model, B);
%! assert([a.alpha, a.omega_total, a.omega_hierarchical], reference('reliability_bfi'), 2e-4);
%! assert(a.determinacy, std(ppca_transform(model, B), 1), 1e-5);
%! [~, home] = max(abs(model.loadings), [], 2);
%! for h = 1:5
%!   flip = sign(model.loadings(:, h)) .* (home == h);
%!   common = flip.' * model.loadings * model.Phi * model.loadings.' * flip;
%!   assert(a.scale_omega(h), common / (common + abs(flip).' * model.uniqueness), 1e-10);
%! end

%!test % Anderson and Rubin's scores are uncorrelated, and ten Berge's correlate as the factors do
%! model = ppca_fit(H, 3, ml{:}, 'Rotate', 'oblimin');
%! [S, L] = deal(cov(H, 1), model.W);
%! a = L ./ model.psi;
%! b = S \ L * sqrtm(model.Phi);
%! assert(ppca_transform(model, H, 'Method', 'anderson'), center(H) * a / sqrtm(a.' * S * a), 1e-4);
%! assert(ppca_transform(model, H, 'Method', 'tenberge'), center(H) * b / sqrtm(b.' * S * b) * sqrtm(model.Phi), 1e-4);
%! for X = {H - mean(H, 2), planted(50, 6, 2, 1, 0)}
%!   assert(cov(ppca_transform(quietly(@ppca_fit, X{1}, 2), X{1}, 'Method', 'anderson'), 1), eye(2), 1e-6);
%! end

%!test % Bartlett's scores warn of a row that shows nothing of a factor
%! X = simple_structure(2000, 12, 2, 1);
%! model = ppca_fit(X, 2, ml{:}, 'Rotate', 'varimax');
%! X(1, 1:3) = NaN;
%! silently(@ppca_transform, model, X, 'Method', 'bartlett');
%! X(2, 1:2:end) = NaN;
%! expect_warning('unidentified', '1 of the rows.*''regression''', @ppca_transform, model, X, 'Method', 'bartlett');

%!test % the shares of variance add up under any rotation, and Normalize overrides the default
%! model = ppca_fit(H, 3, ml{:}, 'Rotate', 'oblimin');
%! assert(100 * model.variance, [24.9 14.9 14.2], 0.06);
%! assert(sum(ppca_rotate(model, 'promax').variance), 1 - mean(model.uniqueness), 1e-10);
%! for pair = {'varimax', true; 'oblimin', false}.'
%!   plain = ppca_rotate(model, pair{1}).loadings;
%!   assert(ppca_rotate(model, pair{1}, 'Normalize', pair{2}).loadings, plain);
%!   other = ppca_rotate(model, pair{1}, 'Normalize', ~pair{2});
%!   assert(norm(other.loadings - plain) > 0.01);
%!   assert(ppca_fit(H, 3, ml{:}, 'Rotate', pair{1}, 'Normalize', ~pair{2}).loadings, other.loadings, 1e-6);
%!   silently(@ppca_bootstrap, H, other, 'Runs', 3);
%! end

%!test % least squares flags a Heywood case, and has no test of dependent columns
%! a = [0.98 0.8 0.7 0.6 0.5];
%! randn('state', 2);
%! Y = double(randn(200, 1) * a + randn(200, 5) .* sqrt(1 - a .^ 2) > [1 0 0 0.5 -0.5]);
%! assert(quietly(@ppca_fit, Y, 1, 'Estimator', 'dwls').heywood, 1);
%! Z = simple_structure(500, 12, 3, 1);
%! for Y = {[Z, sum(Z(:, 1:4), 2)], Z - mean(Z, 2)}
%!   result = ppca_assess(quietly(@ppca_fit, Y{1}, 3, 'Estimator', 'uls'), Y{1});
%!   assert([result.chisq, result.rmsea, result.cfi], NaN(1, 3));
%!   assert(any(strfind(result.note, 'singular')));
%! end

%!test % a column may be observed only in rows whose weights add up to less than one
%! X = planted(300, 9, 2, 1);
%! X(31:end, 4) = NaN;
%! w = [0.02 * ones(30, 1); ones(270, 1)];
%! assert(quietly(@ppca_sbic, X, 'Weights', w), 2);
%! model = quietly(@ppca_fit, X, 2, 'Weights', w, 'Standardize', true);
%! assert(model.scale(4), std(X(1:30, 4)), -0.5);

%!test % the weight of an empty row counts for nothing
%! X = questionnaire(60, 2, 3, [-0.5 0.5], 1);
%! R = quietly(@ppca_polychoric, [X; NaN(1, 6)], 'Weights', [ones(60, 1); 100]);
%! assert(R, quietly(@ppca_polychoric, X), 1e-8);

%!test % a least-squares model that left a column out is assessed and resampled without it
%! X = simple_structure(200, 8, 2, 1);
%! padded = [X(:, 1:2), ones(200, 1), X(:, 3:end)];
%! [model, other] = deal(ppca_fit(X, 2, 'Estimator', 'uls'), quietly(@ppca_fit, padded, 2, 'Estimator', 'uls'));
%! assert(ppca_assess(other, padded).chisq, ppca_assess(model, X).chisq, -1e-6);
%! assert(ppca_bootstrap(padded, other, 'Runs', 20).se([1:2, 4:9], :), ppca_bootstrap(X, model, 'Runs', 20).se, 1e-4);
