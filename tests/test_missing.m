% Missing values.

%!shared B, G, bfi
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1);
%! G = with_gaps(B, 0.1, 1);
%! bfi = ppca_dataset('bfi');

%!test % plain EM's likelihoods and scores
%! info = selection_of(@ppca_sbic, bfi, 'Prune', false);
%! assert([info.loglik, info.scores], reference('missing_bfi')(:, 2:3), 1e-3);
%! assert({info.k, info.n, info.incomplete, all(info.converged)}, {17, 2800, true, true});
%! expect_warning('unequalNoise', 'fa_sbic', @ppca_sbic, bfi);

%!test % lavaan's, and its saturated model
%! info = selection_of(@fa_sbic, bfi);
%! assert(info.loglik([2 4 6], 2), [-117813.318; -114430.735; -112815.300], 0.01);
%! assert([info.k, info.noise], [11 2]);
%! model = ppca_fit(bfi, 5, 'Noise', 'diagonal');
%! bartlett = 1 - (1 + 55 / 6 + 10 / 3) / (1 - 508 / 70000) ^ 3 / 2800;
%! assert([model.loglik, model.loglik + model.chisq / bartlett / 2], [-112815.300, -111941.247], 0.01);

%!test % every structure's fit is a maximum of the observed likelihood
%! for options = {{}, {'Noise', 'diagonal'}, {'Noise', mod(1:10, 2), 'Standardize', true}, {'Centered', false}}
%!   info = selection_of(@ppca_sbic, G, options{1}{:});
%!   model = quietly(@ppca_fit, G, info);
%!   assert([sum(plain_logpdf(model, G)), sum(ppca_logpdf(model, G))], [1 1] * model.loglik, -1e-11);
%!   assert(model.loglik + sum(~isnan(G)) * log(model.scale'), info.loglik(info.k + 1), -1e-12);
%!   assert(quietly(@ppca_fit, G, info.k, options{1}{:}).loglik, model.loglik, 1e-4);
%!   for trial = 1:10
%!     moved = model;
%!     moved.W += 1e-3 * randn(size(model.W));
%!     moved.psi *= 1 + 1e-3 * randn();
%!     moved.mu += 1e-3 * randn(1, 10) * any(model.mu);
%!     assert(sum(ppca_logpdf(moved, G)) < model.loglik);
%!   end
%! end

%!test % no model falls below a submodel, and pruning changes no choice
%! noise = {'isotropic', mod(1:10, 2), 'diagonal'};
%! whole = selection_of(@ppca_sbic, G, 'Noise', noise, 'Prune', false);
%! assert(all(all(diff(whole.loglik) >= 0)) && all(all(diff(whole.loglik, 1, 2) >= 0)));
%! pruned = selection_of(@ppca_sbic, G, 'Noise', noise);
%! assert({pruned.k, pruned.noise, pruned.posterior}, {3, 1, whole.posterior}, 1e-5);
%! X = with_gaps(planted(200, 6, 2, 4, 1e-2), 0.05, 1);
%! floored = selection_of(@ppca_sbic, X, 'Noise', 'diagonal', 'Delta', 0.1, 'MaxComponents', 2);
%! assert([floored.loglik(3), floored.heywood(3)], [selection_of(@ppca_sbic, X).loglik(3), 6], 1e-4);

%!test % the three policies
%! complete = ~any(isnan(G), 2);
%! assert(selection_of(@ppca_sbic, G, 'Missing', 'drop').scores, selection_of(@ppca_sbic, G(complete, :)).scores, -1e-12);
%! expect_error('missing', sprintf('row %d, column 1 ', find(isnan(G), 1)), @ppca_sbic, G, 'Missing', 'error');
%! expect_error('size', 'only 0 of the rows.*''em''', @ppca_sbic, B + 0 ./ ~(mod(1:300, 10)' == 0:9), 'Missing', 'drop');
%! expect_error('nonfinite', 'row 301, column 1 ', @ppca_sbic, [G; Inf(1, 10)]);

%!test % empty rows, NA, classes, offsets, counts and threads change nothing
%! [~, expected] = ppca_sbic(G);
%! X = G;
%! X(isnan(G)) = NA;
%! for input = {[NaN(3, 10); G], X, sparse(G), G + 1e8, single(G), flipud(G)}
%!   [~, scores, info] = ppca_sbic(input{1});
%!   assert({scores, info.n}, {expected, 300}, -1e-7);
%! end
%! counts = mod(1:300, 3)';
%! assert(selection_of(@ppca_sbic, G, 'Frequency', counts).scores, selection_of(@ppca_sbic, repelem(G, counts, 1)).scores, -1e-8);
%! assert(selection_of(@ppca_sbic, [B; NaN(1, 10)]).scores, selection_of(@ppca_sbic, B).scores, -1e-12);
%! X = with_gaps(planted(8000, 12, 2, 3), 0.1, 2);
%! assert(nthargout(2, @with_threads, 2, @ppca_sbic, X), nthargout(2, @with_threads, 1, @ppca_sbic, X), -1e-9);

%!test % few complete rows: a k near the truth, and never a collapsed fit
%! chosen = zeros(30, 2);
%! for seed = 1:30
%!   X = with_gaps(planted(40, 10, 3, seed), 0.2, seed);
%!   model = quietly(@ppca_fit, X);
%!   assert(model.psi(1) > 0.1);
%!   chosen(seed, :) = [model.k, quietly(@fa_sbic, X, 'Starts', 4)];
%! end
%! assert(abs(chosen - 3) <= 3);
%! assert([median(chosen); mean(abs(chosen - 3) <= 1) >= 0.8], [3 3; 1 1]);

%!test % collapsed models are excluded, with all above them
%! X = with_gaps(planted(40, 10, 3, 1), 0.2, 1);
%! [~, scores, info] = expect_warning('degenerate', 'k >= \d', @ppca_sbic, X, 'Prune', false);
%! assert(isnan(scores(end)) && issorted(isnan(scores)) && info.posterior(end) == 0);
%! assert(isnan(quietly(@ppca_fit, X, 3).chisq));
%! expect_error('missing', 'no maximum.*fewer', @ppca_fit, X, 9);

%!test % columns that never meet
%! X = B;
%! X(1:150, 2) = NaN;
%! X(151:end, 9) = NaN;
%! assert(expect_warning('unpairedColumns', 'columns 2 and 9', @ppca_sbic, X), 3);

%!test % dependent columns with gaps
%! X = with_gaps([B, B(:, 1) + B(:, 2)], 0.05, 1);
%! [k, ~, info] = expect_warning('dependentColumns', 'columns 1, 2 and 11.*left out column 11', @ppca_sbic, X);
%! assert({k, info.columns}, {3, 1:10});
%! model = quietly(@ppca_fit, X, info);
%! assert(model.mu(11), model.mu(1) + model.mu(2), 1e-12);
%! expect_error('rankDeficient', 'columns 1, 2 and 11', @fa_sbic, X);
%! X = with_gaps([B, B(:, 4)], 0.35, 1);
%! assert(expect_warning('dependentColumns', 'columns 4 and 11', @ppca_sbic, X), 3);
%! X = with_gaps(B - mean(B, 2), 0.03, 1);
%! assert(expect_warning('dependentColumns', 'projected', @ppca_sbic, X), 3);
%! assert(selection_of(@ppca_sbic, X).n, 300);

%!test % a relation that only the complete rows obey is none
%! X = [G, B(:, 1) + any(isnan(G), 2) .* cos(1:300)'];
%! assert(selection_of(@ppca_sbic, X).columns, 1:11);

%!test % an exact low rank is found through the gaps
%! X = B(:, 1:2) * reshape(sin((1:40) .^ 2), 2, 20);
%! model = expect_warning('dependentColumns', 'noise-free, with rank 2', @ppca_fit, with_gaps(X, 0.3, 1));
%! assert(model.k, 2);
%! assert(ppca_reconstruct(model, with_gaps(X, 0.3, 1)), X, 1e-3);
