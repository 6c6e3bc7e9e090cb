% Thin, copied, derived and nearly equal columns in data with missing values.

%!shared B, noise
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1);
%! noise = linspace(0.6, 1.5, 12);

%!test % a thin column is left out, and one with a few more cells does no harm
%! whole = planted(1000, 12, 4, 2, noise);
%! for cells = [2 3 6 9 10 15]
%!   X = whole;
%!   X(cells + 1:end, 12) = NaN;
%!   info = selection_of(@fa_sbic, X, 'MaxComponents', 6);
%!   assert({info.k, numel(info.columns)}, {4, 11 + (cells >= 10)});
%! end
%! X(3:end, 12) = NaN;
%! assert(expect_warning('sparseColumns', 'column 12', @fa_sbic, repelem(X, 6, 1), 'MaxComponents', 4), 4);
%! assert(numel(selection_of(@ppca_sbic, with_gaps(planted(8, 50, 1, 1), 0.1, 1)).columns), 50);

%!test % almost equal columns keep their factor models
%! for run = [1e-2 0.3; 1e-3 0.3; 1e-2 0.45]'
%!   X = planted(500, 12, 3, 1, noise);
%!   X(:, 12) = X(:, 11) + run(1) * randn(500, 1);
%!   info = selection_of(@fa_sbic, with_gaps(X, run(2), 1), 'MaxComponents', 5, 'Starts', 4);
%!   assert([info.k, info.noise], [4 2]);
%! end

%!test % the same answer in any order, sparse or full, and with counts or repeats
%! cases = {with_gaps(planted(40, 10, 3, 1), 0.3, 1), with_gaps([B, B(:, 4)], 0.35, 1), ...
%!          with_gaps(B - mean(B, 2), 0.1, 1), with_gaps([B, sum(B(:, 1:3), 2)], 0.3, 1)};
%! for X = cases
%!   X = X{1};
%!   summary = @(info) [info.k, info.rank, info.n, info.scores(info.k + 1)];
%!   expected = summary(selection_of(@ppca_sbic, X));
%!   for input = {X(randperm(rows(X)), :), X(:, randperm(columns(X))), sparse(X)}
%!     assert(summary(selection_of(@ppca_sbic, input{1})), expected, -1e-7);
%!   end
%!   counts = mod(1:rows(X), 4)';
%!   assert(summary(selection_of(@ppca_sbic, X, 'Frequency', counts)), ...
%!          summary(selection_of(@ppca_sbic, repelem(X, counts, 1))), -1e-7);
%! end

%!test % a copy gives its observations to the column that stays
%! X = [B, B(:, 4)];
%! X(1:270, 4) = NaN;
%! model = quietly(@ppca_fit, X, 3);
%! assert(model.loglik, ppca_fit(B, 3).loglik, -1e-10);
%! assert(nthargout(2, @ppca_reconstruct, model, X)(:, 4), B(:, 4), 1e-10);

%!test % a total fixes one missing part, and informs two
%! X = [B, B(:, 1) + B(:, 2)];
%! X(1:200, 1) = NaN;
%! assert(quietly(@ppca_fit, X, 3).loglik, ppca_fit(B, 3).loglik, -1e-9);
%! X(1:100, 2) = NaN;
%! model = quietly(@ppca_fit, X, 3);
%! covariance = [eye(10), model.combination]' * (model.W(1:10, :) * model.W(1:10, :)' + model.psi(1) * eye(10)) * [eye(10), model.combination];
%! loglik = 0;
%! for group = {{1:100, 3:11}, {101:200, 2:11}, {201:300, 1:10}}
%!   [taken, seen] = group{1}{:};
%!   root = chol(covariance(seen, seen));
%!   z = (X(taken, seen) - model.mu(seen)) / root;
%!   loglik -= sumsq(z(:)) / 2 + 100 * (sum(log(diag(root))) + numel(seen) * log(2 * pi) / 2);
%! end
%! assert(model.loglik, loglik, -1e-10);

%!test % totals are found without complete rows, also beside a copy
%! items = planted(400, 24, 3, 1);
%! X = [items, squeeze(sum(reshape(items, 400, 6, 4), 2))];
%! info = selection_of(@ppca_sbic, with_gaps(X, 0.25, 1));
%! assert({info.k, info.columns}, {3, 1:24});
%! expect_error('rankDeficient', '25, 26, 27 and 28', @fa_sbic, with_gaps(X, 0.25, 1));
%! model = quietly(@ppca_fit, with_gaps([X, X(:, 25)], 0.25, 1), 3);
%! assert(model.combination(:, model.derived == 29), (1:24)' <= 6, 1e-10);

%!test % coarse items that agree by chance are no relation
%! for seed = 1:5
%!   X = with_gaps(double(planted(80, 20, 1, seed) > 1), 0.45, seed);
%!   assert(selection_of(@ppca_sbic, X, 'MaxComponents', 2).columns, 1:20);
%! end

%!test % rows with a fixed sum keep their gaps, even rounded or with few complete rows
%! E = 10 * planted(600, 16, 3, 1);
%! E -= mean(E, 2);
%! for X = {with_gaps(E, 0.05, 1), with_gaps(E, 0.22, 1), with_gaps(round(10 * E) / 10, 0.05, 1), with_gaps(round(10 * E) / 10, 0.22, 1)}
%!   for select = {@ppca_sbic, @fa_sbic}
%!     info = selection_of(select{1}, X{1}, 'MaxComponents', 5);
%!     assert({info.k, info.n, info.rank, info.resolved}, {3, 600, 15, 'project'});
%!   end
%! end
%! [~, ranks] = sort(planted(300, 7, 0, 1), 2);
%! assert(quietly(@fa_sbic, with_gaps(ranks, 0.35, 1)), 0);

%!test % their likelihood is that of each row's observed contrasts
%! X = planted(200, 8, 2, 1, noise(1:8));
%! X = with_gaps(X - mean(X, 2), 0.1, 1);
%! model = quietly(@ppca_fit, X, 2, 'Noise', 'diagonal');
%! loglik = 0;
%! for row = X'
%!   seen = ~isnan(row);
%!   basis = null(ones(1, nnz(seen)));
%!   root = chol(basis' * (model.W(seen, :) * model.W(seen, :)' + diag(model.psi(seen))) * basis);
%!   z = (row(seen)' - model.mu(seen)) * basis / root;
%!   loglik -= (sumsq(z) + numel(z) * log(2 * pi)) / 2 + sum(log(diag(root)));
%! end
%! assert(model.loglik, loglik, -1e-10);
%! assert([sum(model.mu), sum(model.W)], [0 0 0], 1e-8);
%! assert(model.chisq > 0 && model.pvalue > 0.001);
