% Models of robust, serial, ordinal and fixed-sum data, in every function that takes raw rows.

%!shared L, Z, Y
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! L = kron(eye(2), [0.85; 0.8; 0.7; 0.6; 0.5]);
%! randn('state', 1);
%! Z = randn(1000, 2);
%! Y = Z * L' + randn(1000, 10) .* sqrt(1 - sumsq(L, 2))';

%!function model = fit(X, varargin)
%!  model = quietly(@ppca_fit, X, 2, 'Noise', 'diagonal', 'Rotate', 'varimax', varargin{:});
%!endfunction

%!function r = recovery(scores, Z)
%!  r = max(abs(corr(scores, Z)));
%!endfunction

%!test % Robust: a code of 999 is a gap, in new rows too
%! X = Y;
%! X(1:40:end, 3) = 999;
%! model = fit(X, 'Robust', true);
%! X(7, 8) = -999;
%! gaps = X;
%! gaps(abs(X) == 999) = NaN;
%! for f = {@ppca_transform, @ppca_logpdf, @ppca_reconstruct, @(m, X) nthargout(2, @ppca_reconstruct, m, X)}
%!   assert(f{1}(model, X), f{1}(model, gaps));
%! end
%! assert(recovery(ppca_transform(model, X), Z) > 0.9);
%! a = silently(@ppca_assess, model, X);
%! assert(a.rmsea < 0.02 && a.srmr < 0.02 && a.kmo > 0.8);
%! X(7, 8) = Y(7, 8);
%! b = silently(@ppca_bootstrap, X, model, 'Runs', 40);
%! assert(b.failed == 0 && max(b.se(:)) < 0.05);
%! expect_error('option', 'Pass the rows', @ppca_assess, model, cov(Y), 'Xtype', 'cov', 'Nobs', 1000);
%! expect_error('nonfinite', 'row 1, column 1', @ppca_transform, model, [Inf, Y(1, 2:end)]);

%!test % Robust: heavy tails have the density of a t, and are no misfit
%! randn('state', 2);
%! X = Y ./ sqrt(meansq(randn(1000, 4), 2));
%! model = fit(X, 'Robust', true);
%! [nu, sigma] = deal(model.prepared.nu, model.W * model.W' + diag(model.psi));
%! R = Y(1:5, :) - model.mu;
%! expected = gammaln(nu / 2 + 5) - gammaln(nu / 2) - log(det(nu * pi * sigma)) / 2 - (nu / 2 + 5) * log1p(sum(R / sigma .* R, 2) / nu);
%! assert(ppca_logpdf(model, Y(1:5, :)), expected, 1e-10);
%! assert(ppca_assess(model, X).rmsea < 0.025 && ppca_assess(fit(X), X).rmsea > 0.03);

%!test % Serial: the fit is judged on the filtered rows, and blocks widen the intervals
%! X = filter(1, [1 -0.8], Y);
%! model = fit(X, 'Serial', true);
%! assert(recovery(ppca_transform(model, X), filter(1, [1 -0.8], Z)) > 0.9);
%! assert(ppca_logpdf(model, X(1:5, :)), plain_logpdf(model, X(1:5, :)), 1e-10);
%! a = ppca_assess(model, X);
%! assert(a.chisq * (a.n - 1 - 25 / 6 - 4 / 3) / (a.n - 1), model.chisq, 1e-4);
%! assert(a.rmsea < 0.02 && ppca_assess(fit(X), X).rmsea > 0.04);
%! b = silently(@ppca_bootstrap, X, model, 'Runs', 60);
%! assert(b.block > 10 && median(b.se(L > 0)) > 1.2 * median(ppca_bootstrap(X, fit(X), 'Runs', 60).se(L > 0)));
%! assert(ppca_bootstrap(Y, fit(Y, 'Serial', true), 'Runs', 2).block, 1);

%!test % Ordinal: skewed answers are scored, filled and assessed through their latent variables
%! X = 1 + (Y > repmat([-1.3 0.6], 1, 5)) + (Y > repmat([-0.9 1], 1, 5)) + (Y > repmat([-0.4 1.4], 1, 5));
%! [model, pearson] = deal(fit(X, 'Ordinal', true), fit(X));
%! scores = ppca_transform(model, X);
%! assert(recovery(scores, Z) > recovery(ppca_transform(pearson, X), Z));
%! assert(max(abs([ones(1000, 1), scores] \ Z)), [1 1], 0.08);
%! assert(scores, ppca_transform(fit(X .^ 2, 'Ordinal', true), X .^ 2), 1e-10);
%! gaps = with_gaps(X, 0.2, 1);
%! [denoised, filled] = ppca_reconstruct(model, gaps);
%! missing = isnan(gaps);
%! assert(all([denoised(:); filled(:)] >= 1 & [denoised(:); filled(:)] <= 4) && isequal(filled(~missing), X(~missing)));
%! assert(mean(denoised), mean(X), 0.08);
%! assert(sumsq(filled(missing) - X(missing)) < sumsq(nthargout(2, @ppca_reconstruct, pearson, gaps)(missing) - X(missing)));
%! a = ppca_assess(model, X);
%! assert(a.rmsea < 0.02 && ppca_assess(pearson, X).rmsea > 0.04);
%! assert(a.residuals, ppca_polychoric(X) - model.W * model.W' - diag(model.psi), 0.05);
%! b = silently(@ppca_bootstrap, X, model, 'Runs', 60);
%! assert(b.failed == 0 && all(abs(aligned(L, model.loadings) - model.loadings)(:) < 4 * b.se(:)));
%! assert(ppca_rotate(model, 'none'), fit(X, 'Ordinal', true, 'Rotate', 'none'), 1e-8);
%! assert(ppca_transform(model, [5, X(1, 2:end)]), ppca_transform(model, [4, X(1, 2:end)]));
%! expect_error('option', 'row 2 has 9 in column 10, .* 1 to 4', @ppca_transform, model, [X(1, :); X(2, 1:9), 9]);
%! expect_error('option', 'ordinal columns', @ppca_logpdf, model, X);

%!test % fixed sums under unequal noise: the textbook formulas, for the projected covariance
%! for blocks = [1 2]
%!   P = eye(10) - kron(eye(blocks), ones(10 / blocks)) * blocks / 10;
%!   X = (Y(:, [1:2:9, 2:2:10]) .* linspace(1, 2, 10)) * P + 3;
%!   model = fit(X, 'RankDeficient', 'project', 'Standardize', blocks == 2);
%!   W = model.scale' .* model.W;
%!   sigma = P * (W * W' + diag(model.scale' .^ 2 .* model.psi)) * P;
%!   assert(sum(ppca_logpdf(model, X)), model.loglik, -1e-9);
%!   gaps = [X(1:5, :); NaN(1, 5), X(6, 6:10); with_gaps(X(7:60, :), 0.2, 1)];
%!   [scores, filled, logp] = deal(ppca_transform(model, gaps), nthargout(2, @ppca_reconstruct, model, gaps), ppca_logpdf(model, gaps));
%!   for i = 1:60
%!     o = ~isnan(gaps(i, :));
%!     r = gaps(i, o) - model.mu(o);
%!     assert([scores(i, :), filled(i, :) - model.mu], r * pinv(sigma(o, o), 1e-9) * [P(o, :) * W, sigma(o, :)], 1e-8);
%!     Q = null((eye(10) - P)(:, o) ./ model.scale(o)) ./ model.scale(o)';
%!     C = Q' * sigma(o, o) * Q;
%!     assert(logp(i), -(r * Q / C * Q' * r' + log(det(2 * pi * C))) / 2 - sum(log(model.scale(o))), 1e-8);
%!   end
%!   assert(sum(ppca_reconstruct(model, gaps), 2), 30 * ones(60, 1), 1e-10);
%!   assert(ppca_logpdf(model, NaN(1, 10)), 0);
%!   [a, Q] = deal(ppca_assess(model, X), orth(P));
%!   e = eig(Q' * cov(X, 1) * Q, Q' * sigma * Q);
%!   assert([a.chisq, a.dfe], [999 * sum(e - log(e) - 1), model.dfe], 1e-7);
%!   assert(silently(@ppca_bootstrap, X, model, 'Runs', 20).failed, 0);
%! end

%!test % a fixed sum with gaps, or in serial rows, is assessed as it was fitted
%! X = Y - mean(Y, 2);
%! for noise = {'isotropic', 'diagonal'}
%!   model = fit(filter(1, [1 -0.8], X), 'Noise', noise{1}, 'Serial', true);
%!   assert(ppca_assess(model, filter(1, [1 -0.8], X)).chisq, model.chisq, -0.02);
%!   gaps = with_gaps(X, 0.05, 1);
%!   model = fit(gaps, 'Noise', noise{1});
%!   [p, k] = deal(columns(X) - 1, model.k);
%!   correction = merge(strcmp(noise{1}, 'diagonal'), 1 + (2 * p + 5) / 6 + 2 * k / 3, 1 + k + (2 * (p - k) + 1 + 2 / (p - k)) / 6);
%!   uncorrected = model.chisq * 999 / (1000 - correction / mean(~isnan(gaps(:))) ^ 3);
%!   assert([ppca_assess(model, gaps).chisq, sum(ppca_logpdf(model, gaps))], [uncorrected, model.loglik], -1e-6);
%! end
