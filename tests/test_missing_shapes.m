% Missing values in wide, large and sparse data, which are fitted through the factor scores.

%!shared W, metabolite, whole
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! W = with_gaps(planted(30, 200, 3, 1) + 5 * cos(1:200), 0.15, 1);
%! metabolite = test_data('metabolite');
%! whole = test_data('metabolite_complete');

%!function assert_maximum(model, X)
%!  assert(model.converged);
%!  assert(sum(plain_logpdf(model, X)), model.loglik, -1e-10);
%!  for trial = 1:4
%!    moved = model;
%!    moved.W += 1e-3 * randn(size(model.W));
%!    moved.psi *= 1 + 1e-3 * randn();
%!    moved.mu += 1e-3 * randn(size(model.mu)) * any(model.mu);
%!    assert(sum(ppca_logpdf(moved, X)) < model.loglik);
%!  end
%!endfunction

%!test % plain EM's likelihoods on the metabolites, and the filled cells
%! assert(ppca_fit(metabolite, 3).loglik, 3948.557, 1e-3);
%! model = ppca_fit(metabolite, 5);
%! assert(model.loglik, 5358.868, 1e-3);
%! [~, filled] = ppca_reconstruct(model, metabolite);
%! gaps = isnan(metabolite);
%! assert(sumsq(filled(gaps) - whole(gaps)) < 0.09 * sumsq(whole(gaps)));

%!test % the search leaves a local optimum that is below the complete data's fit
%! fit = @(X, varargin) quietly(@ppca_fit, X, 3, 'Noise', 'diagonal', varargin{:});
%! rival = sum(ppca_logpdf(fit(whole), metabolite));
%! assert(fit(metabolite, 'Starts', 1).loglik < rival && rival < fit(metabolite).loglik);

%!test % wide fits are maxima, under every noise
%! for options = {{}, {'Noise', 'diagonal'}, {'Noise', mod(1:200, 3), 'Standardize', true}, {'Centered', false}}
%!   assert_maximum(quietly(@ppca_fit, W, 3, options{1}{:}), W);
%! end

%!test % so are tall ones, whose gaps are few or most of the cells
%! for share = [0.1 0.8]
%!   X = with_gaps(planted(500, 130, 3, 2), share, 2);
%!   assert_maximum(quietly(@ppca_fit, X, 3, 'Check', false), X);
%! end

%!test % the release's values, from EM on the moments
%! X = with_gaps(planted(900, 110, 3, 3, linspace(0.7, 1.3, 110)), 0.1, 3);
%! [model, info] = ppca_fit(X, 3);
%! factors = ppca_fit(X, 3, 'Noise', 'diagonal', 'Starts', 1);
%! bartlett = 1 - (4 + (215 + 2 / 107) / 6) / mean(~isnan(X(:))) ^ 3 / 900;
%! assert([model.loglik, model.chisq / bartlett, info.eigenvalues([1 end])', factors.loglik], ...
%!        [-134773.0531 11251.626215 461.0040783 0.27839415044 -132184.60084], -1e-6);
%! assert(ppca_fit(X, 3).chisq, model.chisq, -1e-6);
%! assert(isnan(ppca_fit(X, 3, 'Check', false).chisq));

%!test % the swapped roles find k, and the model is the ordinary one
%! info = selection_of(@ppca_sbic, W);
%! assert({info.k, info.swapped, info.incomplete, info.n, info.rank}, {3, true, true, 30, 29});
%! assert([ppca_fit(W).loglik, ppca_fit(W, info).loglik], [1 1] * ppca_fit(W, 3).loglik, -1e-9);
%! assert(ppca_sbic(with_gaps(planted(40, 400, 0, 1), 0.3, 1)), 0);
%! assert(quietly(@ppca_sbic, with_gaps(planted(60, 500, 4, 1), 0.7, 1)), 4);
%! expect_error('wide', 'ppca_choose', @fa_sbic, W);
%! expect_error('option', 'at most 28', @ppca_fit, W, 29);

%!test % their likelihood is that of each column's observed contrasts, whatever its mean
%! info = selection_of(@ppca_sbic, W);
%! centred = W - sum(merge(isnan(W), 0, W)) ./ sum(~isnan(W));
%! freedom = nnz(~isnan(W)) - 200;
%! variance = sumsq(centred(~isnan(W))) / freedom;
%! assert(info.loglik(1), -freedom / 2 * (log(2 * pi * variance) + 1), -1e-10);
%! X = planted(30, 200, 3, 1);
%! complete = selection_of(@ppca_sbic, X);
%! X(1) = NaN;
%! one_gap = selection_of(@ppca_sbic, X);
%! assert({one_gap.scores(1:5), one_gap.eigenvalues}, {complete.scores(1:5), complete.eigenvalues}, -0.02);

%!test % order, storage, counts and threads change nothing
%! X = W .* (abs(W) > 4);
%! expected = selection_of(@ppca_sbic, X);
%! factors = @(X, varargin) quietly(@ppca_fit, X, 2, 'Noise', 'diagonal', varargin{:}).loglik;
%! for input = {flipud(X), fliplr(X), sparse(X)}
%!   info = selection_of(@ppca_sbic, input{1});
%!   assert({info.k, info.rank, info.scores(1:4)}, {expected.k, expected.rank, expected.scores(1:4)}, -1e-7);
%!   assert(factors(input{1}), factors(X), -1e-7);
%! end
%! counts = 1 + mod(1:30, 3)';
%! assert(factors(W, 'Frequency', counts), factors(repelem(W, counts, 1)), -1e-8);
%! assert(expect_warning('dependentColumns', 'repeats in rows 1, 2', @ppca_sbic, W, 'Frequency', counts), 3);
%! assert(quietly(@ppca_sbic, repelem(W, counts, 1)), 3);
%! X = with_gaps(planted(60, 6000, 3, 1), 0.1, 1);
%! assert(with_threads(2, @ppca_fit, X, 3).W, with_threads(1, @ppca_fit, X, 3).W);

%!test % sparse columns beyond 5000, against the same data in full
%! randn('state', 1);
%! rand('state', 1);
%! X = sprandn(300, 2, 0.2) * sprandn(2, 5200, 0.1) * 5 + sprandn(300, 5200, 0.03);
%! X(randi(numel(X), 2000, 1)) = NaN;
%! assert(quietly(@ppca_fit, X, 2).loglik, quietly(@ppca_fit, full(X), 2).loglik, -1e-9);

%!test % wide data without noise
%! X = planted(30, 2, 0, 1) * planted(2, 150, 0, 2);
%! model = expect_warning('dependentColumns', 'noise-free, with rank 2', @ppca_fit, with_gaps(X, 0.2, 1));
%! assert(ppca_reconstruct(model, with_gaps(X, 0.2, 1)), X, 1e-3);

%!test % a k whose tables would not fit is refused
%! X = spdiags(ones(20000, 1), 0, 20000, 20000);
%! X(2, 1) = NaN;
%! expect_error('tooLarge', 'limit is 158', @ppca_fit, X, 200);
