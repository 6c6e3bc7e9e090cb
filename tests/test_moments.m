% Data in blocks, and results that were stored.

%!shared B
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1, linspace(1, 2, 10));

%!test % any mix of blocks and moments is the single call
%! X = B + 1e6;
%! M = ppca_moments([], X(1, :), ppca_moments(X(2:100, :), zeros(0, 10)), sparse(X(101:end, :)), ppca_moments([]));
%! assert({M.format, M.kind, M.n}, {1, 'moments', 300});
%! assert({M.mean, M.scatter}, {mean(X), 299 * cov(B)}, 1e-6);
%! for options = {{}, {'Standardize', true}}
%!   assert(selection_of(@fa_sbic, M, options{1}{:}).scores, selection_of(@fa_sbic, X, options{1}{:}).scores, -1e-9);
%! end
%! assert(ppca_fit(M, 3).W, ppca_fit(X, 3).W, 1e-8);
%! assert(selection_of(@ppca_sbic, ppca_moments(B + 1), 'Centered', false).scores, selection_of(@ppca_sbic, B + 1, 'Centered', false).scores, -1e-12);

%!test % a column may be constant within blocks, or throughout
%! X = [B, repelem([0.1; 0.7], 150), repmat(0.1, 300, 1)];
%! M = ppca_moments(X(1:150, :), X(151:220, :), X(221:end, :));
%! assert(selection_of(@ppca_sbic, M).columns, 1:11);

%!test % counts and missing values
%! counts = mod(1:300, 3);
%! assert(ppca_moments(B, 'Frequency', counts).scatter, ppca_moments(repelem(B, counts, 1)).scatter, 1e-9);
%! G = with_gaps(B, 0.05, 1);
%! M = ppca_moments(G(1:99, :), NaN(2, 10), G(100:end, :), struct('Missing', 'drop'));
%! assert(M, ppca_moments(G(~any(isnan(G), 2), :)), 1e-9);

%!test
%! expect_error('missing', 'row 2, column 1.*''drop''', @ppca_moments, [1; NaN]);
%! expect_error('nonfinite', 'row 2', @ppca_moments, [1; Inf], 'Missing', 'drop');
%! expect_error('nonfinite', 'not finite', @ppca_moments, 1.2e154, -1.2e154);
%! expect_error('size', 'block 2 has 3', @ppca_moments, B, B(:, 1:3));
%! expect_error('option', 'single block', @ppca_moments, B, B, 'Frequency', 1:300);
%! expect_error('option', 'not to moments', @ppca_moments, ppca_moments(B), 'Frequency', 1:300);
%! expect_error('option', '''drop''', @ppca_moments, B, 'Missing', 'em');
%! expect_error('type', 'block 2.*''model''', @ppca_moments, B, ppca_fit(B, 1));
%! expect_error('type', 'char', @ppca_moments, 'text');
%! expect_error('tooLarge', '30001', @ppca_moments, sparse(2, 30001));
%! expect_error('size', 'empty', @ppca_sbic, ppca_moments([]));
%! expect_error('size', 'two rows', @ppca_sbic, ppca_moments(1:3));
%! expect_error('option', 'Xtype', @ppca_sbic, ppca_moments(B), 'Xtype', 'cov', 'Nobs', 300);
%! expect_error('option', 'bad count', @ppca_sbic, setfield(ppca_moments(B), 'n', -3));

%!test % every result survives save and load
%! [model, info] = quietly(@ppca_fit, with_gaps(B, 0.02, 1), 'Noise', {'iso', 'diag'});
%! results = {model, info, ppca_fit(B, 0), ppca_moments(B), ppca_compare(B), ppca_simulate([2 1], 9, 'Runs', 3)};
%! file = [tempname() '.mat'];
%! remove = onCleanup(@() delete(file));
%! save('-v7', file, 'results');
%! assert(isequaln(load(file).results, results));
%! assert(cellfun(@(result) result.format, results), ones(1, 6));

%!test % structs stored in format 1 open whole
%! stored = load(fullfile(fileparts(which('test_data')), '..', 'data', 'format1.mat'));
%! X = test_data('holzinger');
%! X = [X, X(:, 1) + X(:, 2), ones(301, 1)];
%! assert(sum(ppca_logpdf(stored.model, X)), -3706.5405330, 1e-5);
%! assert(ppca_reconstruct(stored.model, X), ppca_reconstruct(quietly(@ppca_fit, X, stored.info), X), 1e-6);
%! assert(quietly(@ppca_sbic, ppca_moments(stored.moments, []), 'RankDeficient', 'drop'), 7);
%! assert(~isempty(strfind(evalc('ppca_summary(stored.model); ppca_summary(stored.info)'), 'oblimin')));
