% Wide, sparse and weighted data.

%!shared B, W
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1);
%! W = planted(30, 400, 3, 2) + 5;

%!test % the swapped reference values
%! X = test_data('wine_wide');
%! info = selection_of(@ppca_sbic, X);
%! assert([info.loglik, info.scores, info.bic], reference('ppca_wine_wide')(:, 2:4), -1e-9);
%! assert({info.swapped, info.n, info.p, info.rank}, {true, 21, 29, 20});
%! assert(info.eigenvalues, sort(eig(cov(X, 1)), 'descend'), 1e-13);

%!test % wide data give one answer in every form
%! [k, expected] = silently(@ppca_sbic, W);
%! assert(k, 3);
%! forms = {{W + 1e6}, {sparse(W)}, {[W; NaN(1, 400)]}, {[W; 1:400], 'Frequency', [ones(30, 1); 0]}, ...
%!          {ppca_moments(W)}, {cov(W), 'Xtype', 'cov', 'Nobs', 30}, {eig(cov(W)), 'Xtype', 'eig', 'Nobs', 30}, ...
%!          {[W; NaN, 2:400], 'Missing', 'drop'}, {[W, ones(30, 1), NaN(30, 1)]}};
%! for form = forms
%!   assert(selection_of(@ppca_sbic, form{1}{:}).scores, expected, -1e-8);
%! end
%! assert(selection_of(@ppca_sbic, W, 'Standardize', true).scores, selection_of(@ppca_sbic, zscore(W)).scores, -1e-11);
%! assert(selection_of(@ppca_sbic, W, 'Centered', false).scores, selection_of(@ppca_sbic, W', 'Centered', false).scores, -1e-11);

%!test % the boundary: p = n is wide only with centring, and constants do not count
%! X = planted(12, 12, 1, 3);
%! assert([selection_of(@ppca_sbic, X).swapped, selection_of(@ppca_sbic, X, 'Centered', false).swapped], [true false]);
%! assert(selection_of(@fa_sbic, [B(1:40, :), zeros(40, 60)]).scores, selection_of(@fa_sbic, B(1:40, :)).scores, -1e-9);

%!test % a repeated row is left out, and a low rank recognised
%! [k, scores] = expect_warning('dependentColumns', 'rows 4 and 31.*left out row 31', @ppca_sbic, [W; W(4, :)]);
%! assert({k, scores}, {3, selection_of(@ppca_sbic, W).scores}, -1e-10);
%! assert(quietly(@ppca_sbic, [W; mean(W)]), 3);
%! assert(quietly(@ppca_sbic, single([W; W])), 3);
%! assert(expect_warning('dependentColumns', 'noise-free', @ppca_sbic, W(:, 1:2) * W(1:2, :)), 2);
%! expect_warning('nearlyDependent', 'rows 4 and 31 ', @ppca_sbic, [W; W(4, :) + 1e-4 * cos(1:400)]);

%!test % the wide fit is the ordinary model
%! X = [W; W(4, :)];
%! [~, S, V] = svd(X - mean(X), 'econ');
%! for input = {X, ppca_moments(X)}
%!   model = quietly(@ppca_fit, input{1}, 3);
%!   assert(aligned(model.coeff, V(:, 1:3)), V(:, 1:3), 1e-10);
%!   assert([model.psi(1), model.n, model.chisq], [sumsq(diag(S)(4:end)) / 31 / 397, 31, NaN], -1e-10);
%!   assert(sum(ppca_logpdf(model, X)), model.loglik, -1e-10);
%! end

%!test % far too wide for a p x p matrix
%! X = planted(20, 200000, 2, 4);
%! model = ppca_fit(X, 'Rotate', 'varimax');
%! assert({model.k, sum(ppca_logpdf(model, X))}, {2, model.loglik}, -1e-10);

%!test
%! expect_error('wide', 'isotropic', @fa_sbic, W);
%! expect_error('wide', 'count', @ppca_sbic, W, 'Frequency', 1:30);
%! expect_error('wide', 'count', @ppca_sbic, ppca_moments(W, 'Frequency', 1:30));
%! expect_error('option', 'rank above 4', @ppca_sbic, cov(B), 'Xtype', 'cov', 'Nobs', 5);

%!test % sparse equals dense, tall and wide, thin and thick, with offsets and counts
%! rand('state', 1);
%! randn('state', 1);
%! for shape = [30000 40 0.01; 500 12 0.4; 60 3000 0.02; 40 300 0.5]'
%!   X = sprandn(shape(1), shape(2), shape(3));
%!   X(:, 2) = 1e7 + randn(shape(1), 1);
%!   counts = randi([0, 1 + 2 * (shape(1) > 100)], shape(1), 1);
%!   for options = {{}, {'Standardize', true}, {'Frequency', counts}}
%!     assert(selection_of(@ppca_sbic, X, options{1}{:}).scores, selection_of(@ppca_sbic, full(X), options{1}{:}).scores, -1e-9);
%!   end
%!   for Y = {X ~= 0, X(:, 3:end)}
%!     assert(selection_of(@ppca_sbic, Y{1}, 'Centered', false).scores, selection_of(@ppca_sbic, full(Y{1}), 'Centered', false).scores, -1e-9);
%!   end
%! end

%!test % a sparse matrix that would take 8 terabytes if it were dense
%! [i, j] = ndgrid(1e8 * (1:300), 1:10);
%! info = selection_of(@ppca_sbic, sparse(i, j, B, 1e11, 10));
%! assert(info.eigenvalues, sort(eig(B' * B / 1e11 - sum(B)' * sum(B) / 1e22), 'descend'), -1e-10);

%!test % counts are repeated rows, and rows that do not count are not read
%! counts = mod(1:300, 4)';
%! X = B + 1e6;
%! X(4, 1:2) = [Inf, NaN];
%! a = selection_of(@fa_sbic, X, 'Frequency', uint8(counts'));
%! b = selection_of(@fa_sbic, repelem(X, counts, 1));
%! assert({a.n, a.scores}, {b.n, b.scores}, -1e-9);
%! expect_error('option', 'row 2 is 0.5', @ppca_sbic, B(1:3, 1), 'Frequency', [1 0.5 1]);
%! expect_error('option', 'row 1 is -1', @ppca_sbic, B(1:3, 1), 'Frequency', [-1 1 1]);
%! expect_error('size', 'Frequency must have 300', @ppca_sbic, B, 'Frequency', [1 2]);
%! expect_error('size', 'two rows', @ppca_sbic, B, 'Frequency', zeros(300, 1));

%!testif ; ~isempty(getenv('PPCA_LARGE_TESTS'))
%! % more than 2^31 cells
%! X = repmat(int8(8 * planted(1e6, 10, 3, 1)), 216, 1);
%! one = selection_of(@ppca_sbic, X(1:1e6, :));
%! info = selection_of(@ppca_sbic, X);
%! assert({numel(X) > 2 ^ 31, info.n, info.eigenvalues}, {true, 216e6, one.eigenvalues}, -1e-10);
%! clear X
%! % Repeating rows also repeats their sampling noise, so the choice of k needs fresh ones.
%! X = zeros(216e6, 10, 'int8');
%! loadings = single(8 * planted(3, 10, 0, 2));
%! for first = 0:1e6:215e6
%!   X(first + (1:1e6), :) = randn(1e6, 3, 'single') * loadings / 2 + 5 * randn(1e6, 10, 'single');
%! end
%! assert(ppca_sbic(X), 3);

%!testif ; ~isempty(getenv('PPCA_LARGE_TESTS'))
%! assert(ppca_fit(planted(200, 500000, 4, 1)).k, 4);

%!test % a row of zeros in wide data that are not centred
%! X = planted(20, 60, 2, 1);
%! for Y = {[X; zeros(1, 60)], sparse([X(1:5, :); zeros(2, 60); X(6:end, :)])}
%!   assert(quietly(@ppca_sbic, Y{1}, 'Centered', false), 2);
%!   assert(quietly(@ppca_fit, Y{1}, 2, 'Centered', false).k, 2);
%! end
%! assert(quietly(@ppca_sbic, [0 0 0 0; 2 1 0 2], 'Centered', false), 0);
