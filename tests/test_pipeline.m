% Every entrance takes the data through one screen and one preparation. So a clear answer survives
% whatever leaves the information in the data as it was.

%!shared kinds
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! Z = simple_structure(400, 10, 2, 1);
%! heavy = Z ./ sqrt(meansq(randn(400, 4), 2));
%! kinds = {Z, {}; heavy, {'Robust', true}; filter(1, [1 -0.7], Z), {'Serial', true}
%!          1 + sum(Z > reshape(-1.5:1.5, 1, 1, []), 3), {'Ordinal', 'auto'}};

%!function variants = variants_of(X, in_order)
%!  one = X;
%!  one(2, 3) = NaN;
%!  total = [sum(X(:, 1:4), 2), X];
%!  variants = {'plain', X; 'one NaN', one; 'missing', with_gaps(X, 0.1, 1); 'empty rows', [X; NaN(200, 10)]
%!              'a total', total; 'a copy', [X, X(:, 2)]; 'a total and NaN', with_gaps(total, 0.1, 2)
%!              'a constant', [X, ones(400, 1)]; 'sparse', sparse(X); 'columns reordered', X(:, end:-1:1)
%!              'rows reordered', X(merge(in_order, 400:-1:1, mod(7 * (1:400), 401)), :)};
%!endfunction

%!test % k, from each entrance
%! for kind = kinds.'
%!   options = [kind{2}, {'RankDeficient', 'derived'}];
%!   for variant = variants_of(kind{1}, any(strcmp(options, 'Serial'))).'
%!     X = variant{2};
%!     compared = quietly(@ppca_compare, X, options{:}, 'Methods', {'sbic', 'choose'}).k;
%!     k = [quietly(@ppca_sbic, X, options{:}), quietly(@fa_sbic, X, options{:}, 'Check', false), ...
%!          silently(@ppca_choose, X), quietly(@ppca_fit, X, options{:}).k, compared.sbic, compared.choose];
%!     assert(all(k == 2), '%s, %s: %s', options{1}, variant{1}, mat2str(k));
%!   end
%! end

%!test % the model and its assessment, whatever is asked for beside them
%! for kind = kinds.'
%!   options = [kind{2}, {'RankDeficient', 'derived', 'Noise', 'diagonal'}];
%!   plain = ppca_fit(kind{1}, 2, options{:});
%!   for variant = variants_of(kind{1}, any(strcmp(options, 'Serial'))).'
%!     X = variant{2};
%!     model = quietly(@ppca_fit, X, 2, options{:});
%!     [again, ~] = quietly(@ppca_fit, X, 2, options{:});
%!     unchecked = quietly(@ppca_fit, X, 2, options{:}, 'Check', false);
%!     assert({variant{1}, numel(model.columns), again.columns, unchecked.columns}, {variant{1}, 10, model.columns, model.columns});
%!     assert([again.psi, unchecked.psi], [model.psi, model.psi], 1e-4);
%!     assert(again.chisq, model.chisq, 1e-3);
%!     tolerance = merge(any(strcmp(variant{1}, {'missing', 'a total and NaN'})), 0.1, 0.02);
%!     assert(sort(model.uniqueness(model.columns)), sort(plain.uniqueness), tolerance);
%!     assert(silently(@ppca_assess, model, X).rmsea < 0.05);
%!   end
%! end

%!test % empty rows, and columns that are not listed, change nothing at all
%! for kind = kinds.'
%!   [X, options] = deal(kind{1}, [kind{2}, {'Noise', 'diagonal'}]);
%!   plain = ppca_fit(X, 2, options{:});
%!   others = [(1:400).', randn(400, 6) ./ sqrt(meansq(randn(400, 2), 2)), with_gaps(X(:, 1), 0.5, 1), Inf(400, 1)];
%!   for model = {ppca_fit([NaN(50, 10); X; NaN(300, 10)], 2, options{:}), ppca_fit([X, others], 2, options{:}, 'Columns', 1:10)}
%!     m = model{1};
%!     assert({m.n, m.chisq, m.psi(1:10), m.prepared.nu, m.prepared.filter}, ...
%!            {plain.n, plain.chisq, plain.psi, plain.prepared.nu, plain.prepared.filter}, -1e-6);
%!   end
%! end

%!test % a fit takes what the choice took, with the same rows, columns and preparation
%! for kind = kinds.'
%!   X = kind{1};
%!   wild = X;
%!   wild([5 900]) = 9999;
%!   cases = [variants_of(X, true)(:, 2); {[(1:400).', X]; [X; X(1:80, :)]; wild; X - mean(X, 2); [X, randi(3, 400, 1) == 1:3]}];
%!   for Y = cases.'
%!     [~, info] = ppca_choose(Y{1});
%!     model = quietly(@ppca_fit, Y{1}, info);
%!     assert({model.k, model.columns, model.prepared.wild, model.prepared.ordinal}, ...
%!            {info.k, info.columns, info.prepared.wild, info.prepared.ordinal});
%!     assert({model.prepared.nu, model.prepared.filter}, {info.prepared.nu, info.prepared.filter}, 1e-6);
%!     assert(model.n, info.n - info.repeats - max(numel(info.prepared.filter) - 1, 0));
%!     assert(quietly(@ppca_assess, model, Y{1}).n, model.n);
%!   end
%! end

%!test % it takes the same counts too, and a comparison the same limit
%! X = simple_structure(400, 12, 4, 1);
%! [~, info] = ppca_choose(X, 'Serial', true, 'Frequency', 1 + mod(1:400, 2));
%! assert(ppca_fit(X, info).k, 4);
%! assert(ppca_fit(X, nthargout(2, @ppca_choose, X, 'Frequency', 1 + mod(1:400, 2))).n, 600);
%! assert(quietly(@ppca_compare, X, 'MaxComponents', 2).k.choose, 2);

%!test % dummy codes are no items, and leave the others ordinal
%! X = double(simple_structure(1000, 18, 3, 1) > repmat([-1.3 1.3 0], 1, 6)(randperm(18)));
%! [k, info] = ppca_choose([X, randi(3, 1000, 1) == 1:3]);
%! assert({k, info.prepared.ordinal}, {3, 1:18});

%!test % many strong factors over very unequal noise, in any number of columns
%! for shape = [1000 64 16; 1000 65 16; 1000 100 30; 600 150 45; 150 300 40].'
%!   randn('state', 4);
%!   [n, p, k] = num2cell(shape){:};
%!   X = randn(n, k) * randn(k, p) + randn(n, p) .* exp(randn(1, p));
%!   assert([ppca_choose(X), ppca_choose(with_gaps(X, 0.05, 1))], [k, k]);
%! end

%!test % a sweep goes on past models that fall behind
%! randn('state', 1);
%! X = 10 * randn(150, 18) * orth(randn(24, 18)).' + randn(150, 24);
%! assert(quietly(@ppca_sbic, with_gaps(X, 0.15, 1)), 18);
%! X = 100 * orth(randn(40, 20)) * orth(randn(100, 20)).' + 0.3 * randn(40, 100);
%! X(2, 3) = NaN;
%! assert(quietly(@ppca_sbic, X), 20);

%!test % one NaN in wide data changes neither k nor the warning
%! X = planted(30, 100, 3, 1);
%! for Y = {X .* [1e5, ones(1, 99)], filter(1, [1 -0.9], planted(40, 200, 3, 1))}
%!   Z = Y{1};
%!   evalc('k = ppca_sbic(Z);');
%!   [~, expected] = lastwarn('', '');
%!   Z(2, 3) = NaN;
%!   evalc('assert(ppca_sbic(Z), k);');
%!   assert(nthargout(2, @lastwarn), expected);
%! end
%! X(2, 3) = NaN;
%! assert(quietly(@ppca_sbic, X, 'Frequency', 3 * ones(30, 1)), 3);

%!test % relations are found with few complete rows, and none is made up
%! X = simple_structure(500, 20, 2, 1);
%! [k, info] = ppca_choose(with_gaps([X, sum(X(:, 1:5), 2), sum(X(:, 6:10), 2), X(:, 11)], 0.2, 1));
%! assert({k, info.columns}, {2, 1:20});
%! for seed = 1:20
%!   X = simple_structure(500, 20, 2, seed);
%!   X(sub2ind(size(X), 22:500, randi(20, 1, 479))) = NaN;
%!   assert(nthargout(2, @ppca_choose, X).columns, 1:20);
%! end
%! X = planted(400, 120, 3, 1);
%! assert(quietly(@ppca_fit, with_gaps([X, sum(X(:, 1:3), 2)], 0.03, 1), 3, 'Check', false).columns, 1:120);

%!test % a total is left out however small the noise, and noise-free columns are all kept
%! for noise = [1e-2 1e-3 1e-4 0]
%!   for seed = 1:8
%!     randn('state', seed);
%!     X = randn(300, 5) * randn(5, 20) + noise * randn(300, 20);
%!     X = with_gaps([X, sum(X(:, 1:2 + mod(seed, 3)), 2)], 0.2, seed);
%!     model = quietly(@ppca_fit, X, 5, 'Check', false);
%!     assert(model.columns, 1:20 + (noise == 0));
%!   end
%!   assert(quietly(@ppca_sbic, X, 'MaxComponents', 7), 5);
%! end

%!test % a long total is found from the few rows that show all its parts, and a plain one is always left out
%! X = simple_structure(300, 50, 3, 1);
%! X = with_gaps([X, sum(X(:, 1:25), 2), mean(X(:, 26:50), 2)], 0.1, 1);
%! assert({nthargout(2, @ppca_choose, X).columns, quietly(@ppca_sbic, X)}, {1:50, 3});
%! for seed = 1:6
%!   X = simple_structure(450, 12, 3, seed);
%!   assert(quietly(@ppca_fit, [X, sum(X, 2)], 3).columns, 1:12);
%! end

%!test % a total does not bring a wild cell back, and a copy does not sway the preparation
%! Z = simple_structure(450, 12, 3, 1);
%! Z(randperm(numel(Z), 15)) = 40;
%! X = [Z, sum(Z, 2)];
%! model = quietly(@ppca_fit, X, 'Robust', true);
%! assert(model.psi(1:12), ppca_fit(Z, 3, 'Robust', true).psi, 1e-6);
%! assert(max(max(nthargout(2, @ppca_reconstruct, model, X)(:, 1:12))) < 10);
%! X = with_gaps([Z, Z(:, 9)] ./ sqrt(meansq(randn(450, 4), 2)), 0.1, 1);
%! [~, info] = ppca_choose(X);
%! assert(ppca_fit(X, info).prepared, info.prepared, 1e-6);

%!test % a fixed sum keeps its weights and its direction, in any units
%! project = {'RankDeficient', 'project'};
%! X = exp(0.03 * planted(2000, 12, 2, 1) + linspace(0, 3, 12));
%! assert(quietly(@fa_sbic, X ./ sum(X, 2)), 2);
%! X = planted(2000, 10, 2, 2) .* linspace(1, 4, 10);
%! X = zscore(X - mean(X, 2));
%! model = quietly(@ppca_fit, X, 2, 'Noise', 'diagonal', project{:});
%! assert(nthargout(2, @ppca_reconstruct, model, [NaN(2000, 1), X(:, 2:end)]), X, 1e-10);
%! X(2, 3) = NaN;
%! assert(quietly(@fa_sbic, X, project{:}), 2);
%! s = [1 1 1 1 1 1 3 3];
%! X = randn(500, 8) * (eye(8) - s.' * s / sumsq(s)) .* s;
%! model = quietly(@ppca_fit, X, 1, 'Noise', [1 1 1 1 2 2 2 2], 'Standardize', true);
%! assert(sum(ppca_logpdf(model, X)), model.loglik, -1e-10);

%!test % data beyond the limit get advice that can be followed
%! X = sparse(1:40000, 1:40000, 1);
%! expect_error('tooLarge', 'limit is 30000. Use fewer rows or columns, or give k', @ppca_sbic, X);
%! expect_error('tooLarge', 'limit is 30000. Use fewer rows or columns, or give k', @ppca_choose, X);

%!test % rows with a count of zero are as good as deleted
%! for shape = [5000 100 50; 60 200 50].'
%!   [n, p, kept] = num2cell(shape){:};
%!   X = planted(n, p, 3, 1);
%!   rows = round(linspace(2, n, kept));
%!   counts = full(sparse(rows, 1, 1, n, 1));
%!   for options = {{}, {'Serial', true}, {'Missing', 'drop'}}
%!     [~, plain] = quietly(@ppca_sbic, X(rows, :), options{1}{:});
%!     [~, scores] = quietly(@ppca_sbic, X, 'Frequency', counts, options{1}{:});
%!     assert(scores, plain, -1e-8);
%!   end
%! end
%! X = [[0; (1:300).'; 7], simple_structure(302, 10, 2, 1)];
%! assert(nthargout(2, @ppca_choose, X, 'Frequency', [0; ones(300, 1); 0]).columns, 2:11);

%!test % constant columns that make the data wide do not lose the counts
%! X = 5 + planted(30, 10, 2, 1);
%! options = {'Frequency', 1 + mod(1:30, 3), 'Standardize', true};
%! plain = quietly(@ppca_fit, X, options{:});
%! model = quietly(@ppca_fit, [X, zeros(30, 25)], options{:});
%! assert({model.k, model.n, model.mu(1:10), model.loglik}, {plain.k, plain.n, plain.mu, plain.loglik}, -1e-8);

%!test % a count of two is a row written twice, for identifiers and for the limits of wild cells
%! X = [(1:200).', planted(200, 10, 2, 1)];
%! for Y = {[X; X], repelem(X, 2, 1)}
%!   assert(nthargout(2, @ppca_choose, Y{1}).columns, 2:11);
%! end
%! X = X(:, 2:end);
%! limits = @(varargin) ppca_fit(varargin{:}, 'Robust', true).prepared.limits;
%! assert(limits(sparse(X), 2), limits(X, 2), 1e-9);
%! assert(limits(X, 2, 'Frequency', 2 * ones(200, 1)), limits([X; X], 2), 1e-9);
%! X = planted(60, 8, 2, 1);
%! X(1:12, 3) = 999;
%! expect_warning('assumptions', 'wild cell', @ppca_sbic, X, 'Frequency', [ones(12, 1); 10 * ones(48, 1)]);

%!test % rows with a count of zero are no part of a series that is resampled
%! X = filter(1, [1 -0.8], planted(300, 6, 1, 1));
%! padded = reshape([X, randn(300, 6)].', 6, []).';
%! plain = ppca_bootstrap(X, ppca_fit(X, 1, 'Serial', true), 'Runs', 5);
%! counted = ppca_bootstrap(padded, ppca_fit(padded, 1, 'Serial', true, 'Frequency', mod(1:600, 2)), 'Runs', 5);
%! assert({counted.block, counted.se}, {plain.block, plain.se}, 1e-6);

%!test % the check sees the serial correlation that the preparation does
%! randn('state', 1);
%! X = filter(1, [1 0 -0.9], planted(200, 40, 3, 1));
%! expect_warning('assumptions', 'rows that are 2 apart', @ppca_sbic, X);

%!test % one NaN does not centre the correlations of uncentred rows
%! X = planted(60, 12, 2, 1) + 5;
%! rules = @(Y) quietly(@ppca_compare, Y, 'Centered', false, 'Methods', {'parallel', 'ekc', 'map'}).k;
%! plain = rules(X);
%! X(3, 3) = NaN;
%! assert(rules(X), plain);

%!test % columns that a model does not use do not count against its assessment
%! X = simple_structure(100, 8, 2, 1);
%! plain = ppca_assess(ppca_fit(X, 2), X);
%! X = [X, zeros(100, 5000)];
%! assessment = ppca_assess(ppca_fit(X, 2, 'Columns', 1:8), X);
%! assert([assessment.chisq, assessment.srmr], [plain.chisq, plain.srmr], 1e-8);

%!test % a total is found, and fills only its own parts, however little noise the columns have
%! for noise = [3e-2, 1e-2, 1e-3]
%!   C = planted(200, 30, 3, 1, noise);
%!   for share = [0.03, 0.1, 0.2]
%!     [k, ~, info] = quietly(@ppca_sbic, with_gaps([C, sum(C(:, 1:3), 2)], share, 1));
%!     assert([noise, share, k, numel(info.columns)], [noise, share, 3, 30]);
%!   end
%! end
%! C = planted(200, 30, 3, 1, 1e-4);
%! model = quietly(@ppca_fit, with_gaps([C, sum(C(:, 1:3), 2)], 0.03, 1));
%! assert([model.k, model.psi(1)], [3, 1e-8], -0.1);

%!test % a gap or a wild cell in a continuous column leaves the items beside it ordinal
%! randn('state', 1);
%! X = 0.85 * randn(1000, 1) + 0.53 * randn(1000, 20);
%! X(:, 1:9) = X(:, 1:9) > repmat([-1.3 0 1.3], 1, 3);
%! for cell = [0, NaN, 999]
%!   X(5, 20) = cell;
%!   [k, info] = ppca_choose(X);
%!   assert({k, info.prepared.ordinal(:).'}, {1, 1:9});
%! end

%!test % the filling of missing cells ignores rows that do not count
%! X = with_gaps(planted(150, 20, 4, 4, 3), 0.35, 4);
%! probability = @(varargin) nthargout(2, @ppca_choose, varargin{:}, 'Serial', false).probability;
%! assert(probability([X; NaN(450, 20)]), probability(X), 1e-6);
%! assert(probability([X; randn(450, 20)], 'Frequency', (1:600) <= 150), probability(X), 1e-6);

%!test % sorting does not hide that rows were copied
%! randn('state', 6);
%! X = round(9 * (0.7 * randn(200, 1) + randn(200, 6)));
%! X = [X; X; X; X; X(1:20, :)];
%! for Y = {X, sortrows(X)}
%!   assert(nthargout(2, @ppca_choose, Y{1}, 'Serial', false).repeats, 620);
%! end

%!test % shares get the same model from counts as from repeated rows, and tied loadings one sign
%! for seed = 1:30
%!   S = exp(planted(60, 8, 1, seed) / 4 + (1:8) / 60);
%!   S = S ./ sum(S, 2);
%!   psi = @(varargin) quietly(@ppca_fit, varargin{1}, 1, 'Noise', 'diagonal', varargin{2:end}).psi;
%!   assert(psi(S, 'Frequency', 10 * ones(60, 1)), psi(repmat(S, 10, 1)), -1e-3);
%!   pair = [S(:, 1), S(:, 2) - 3 * S(:, 1)](randperm(60), :);
%!   assert(quietly(@ppca_fit, pair, 1, 'Standardize', true).W(1) > 0);
%! end

%!test % the rules agree with each other on wide rows that are not centred
%! found = quietly(@ppca_compare, planted(20, 40, 2, 1) + 5, 'Centered', false, 'Methods', {'parallel', 'nest'}).k;
%! assert([found.parallel, found.nest], [2, 2]);
