% Options, bad input and the gateway.

%!shared B
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! B = planted(300, 10, 3, 1);

%!test % names and values take any case and prefix, and options may be a struct
%! expected = selection_of(@ppca_sbic, B, 'MaxComponents', 4, 'Noise', 'diagonal', 'Centered', false);
%! assert(selection_of(@ppca_sbic, B, 'max', int8(4), 'NOI', 'D', 'c', 0), expected);
%! assert(selection_of(@ppca_sbic, B, struct('maxc', 4, 'noise', 'diag'), 'Centered', false), expected);

%!test % unknown names point the way
%! f = @ppca_sbic;
%! expect_error('option', 'Did you mean ''Standardize''', f, B, 'Standardise', true);
%! expect_error('option', 'Did you mean ''Prior''', f, B, 'priors', 1);
%! expect_error('option', '''Standardize'' or ''Starts''', f, B, 'St', 1);
%! expect_error('option', '''Missing''', f, B, 'Rows', 'complete');
%! expect_error('option', '''Frequency''', @ppca_moments, B, 'Weights', 1);
%! expect_error('option', 'ppca_transform.*''Method''', @ppca_fit, B, 1, 'Scores', 'wls');
%! expect_error('option', 'no value', f, B, 'Delta');
%! expect_error('option', 'name of an option', f, B, 3, 4);
%! expect_error('option', 'name of an option', f, B, {'Delta', 1}, 4);

%!test % the user's text stays text
%! expect_error('option', '''100%s\\n''', @ppca_sbic, B, '100%s\n', 1);
%! expect_error('option', 'not ''%d\\t''', @ppca_sbic, B, 'Missing', '%d\t');

%!test % bad values
%! bad = {'MaxComponents', -1; 'MaxComponents', 1.5; 'MaxComponents', NaN; 'Centered', 2; 'Prune', 'yes';
%!        'Delta', 0; 'Delta', 1; 'Starts', 0; 'Starts', Inf; 'Xtype', 3; 'Noise', 'none'; 'Noise', {};
%!        'Noise', NaN(1, 10); 'Noise', {{1}}; 'Frequency', ones(2); 'Prior', 'flat'; 'Nobs', 1; 'Nobs', 300};
%! for option = bad'
%!   expect_error('option', option{1}, @ppca_sbic, B, option{:});
%! end
%! expect_error('option', 'Nobs', @ppca_sbic, cov(B), 'Xtype', 'covariance');
%! expect_error('option', 'row 2', @ppca_sbic, B, 'Prior', [1 0 ones(1, 8)]);
%! expect_error('option', 'frequency', @ppca_sbic, cov(B), 'Xtype', 'cov', 'Nobs', 300, 'Frequency', 1:10);
%! expect_error('option', 'isotropic', @fa_sbic, [3 2 1], 'Xtype', 'eig', 'Nobs', 30);
%! expect_error('option', 'standardising', @ppca_sbic, [3 2 1], 'Xtype', 'eig', 'Nobs', 30, 'Standardize', true);
%! expect_error('size', '10 rows', @ppca_sbic, B, 'Prior', [1 2 3]);
%! expect_error('size', 'one for each noise', @fa_sbic, B, 'Prior', ones(10, 3));
%! expect_error('size', '3 labels', @ppca_sbic, B, 'Noise', 1:3);

%!test % bad data, in every function that takes data
%! for f = {@ppca_sbic, @fa_sbic, @ppca_fit, @ppca_compare}
%!   expect_error('usage', 'wrong number', f{1});
%!   for X = {'text', {B}, B * 1i, ones(3, 3, 3), struct('a', 1), @sin}
%!     expect_error('type', 'X ', f{1}, X{1});
%!   end
%!   expect_error('size', 'empty', f{1}, []);
%!   expect_error('size', 'empty', f{1}, zeros(5, 0));
%!   expect_error('size', 'two rows', f{1}, 1:5);
%!   expect_error('nonfinite', 'row 301, column 2 ', f{1}, [B; 0, -Inf, ones(1, 8)]);
%!   expect_error('nonfinite', 'row 1, column 1 ', f{1}, [Inf, 1:8; 1:9]);
%!   expect_error('nonfinite', 'overflow', f{1}, B * 1e160);
%!   expect_error('nonfinite', 'column 11.*underflow', f{1}, [B, 1e-170 * cos(1:300)']);
%!   expect_error('tooLarge', '30001', f{1}, sparse(30001, 30001));
%! end
%! expect_error('tooLarge', '5000', @fa_sbic, sparse(6000, 5001));

%!test % bad covariance matrices and eigenvalues
%! fails = @(name, pattern, S, type) expect_error(name, pattern, @ppca_sbic, S, 'Xtype', type, 'Nobs', 50);
%! fails('covariance', 'not symmetric.*\(2, 1\)', [2 1; 0.5 2], 'cov');
%! fails('covariance', 'negative eigenvalue.*raw data.*NaN', [1 0.9 -0.9; 0.9 1 0.9; -0.9 0.9 1], 'cov');
%! fails('covariance', 'column 2 is negative', [1 0; 0 -1], 'cov');
%! fails('covariance', 'beyond 1', [1 1; 1 0], 'cov');
%! fails('covariance', 'negative eigenvalue', [3 1 -0.1], 'eig');
%! fails('size', 'square', B, 'cov');
%! fails('size', 'vector', B, 'eig');
%! fails('missing', 'row 1, column 1', [NaN 1; 1 2], 'cov');
%! fails('nonfinite', 'infinite', [Inf 1], 'eig');
%! fails('nonfinite', 'underflow', 1e-300 * eye(2), 'cov');
%! fails('constant', 'zero', [0 0], 'eig');

%!test % likely mistakes
%! expect_warning('looksLikeCovariance', 'Xtype', @ppca_sbic, cov(B));
%! expect_warning('looksLikeCovariance', 'Xtype', @ppca_sbic, corr([B, B(:, 1)]));
%! expect_error('wide', 'For a covariance.*Xtype', @fa_sbic, corr(B));
%! expect_warning('zeroRow', 'csvread', @ppca_sbic, [zeros(1, 10); B]);
%! expect_warning('zeroRow', 'csvread', @ppca_moments, [zeros(1, 10); B]);
%! silently(@ppca_sbic, [zeros(1, 10); B; zeros(1, 10)]);
%! silently(@ppca_moments, [zeros(1, 10); round(abs(B)) + 1]);
%! silently(@ppca_sbic, toeplitz([1 3 0 -2 1 0]), 'Prior', 1e-30 .^ (0:5));

%!test % nothing touches the caller's data, random state or warning state
%! X = with_gaps(B, 0.05, 1);
%! copy = X + 0;
%! before = {rand('state'), randn('state'), warning('query', 'backtrace')};
%! model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Rotate', 'oblimin');
%! [~, ~] = ppca_reconstruct(model, X);
%! evalc('ppca_compare(B); ppca_simulate([2 1], 9); ppca_evidence(B, 1);');
%! assert({rand('state'), randn('state'), warning('query', 'backtrace'), X}, [before, {copy}]);

%!test % the gateway refuses nonsense without crashing
%! previous = cd(fullfile(fileparts(which('ppca_sbic')), 'private'));
%! restore = onCleanup(@() cd(previous));
%! model = ppca_fit(B, 2);
%! junk = {[], 1, -1, NaN, 1e300, 'x', {}, {1}, struct(), struct('a', {1, 2}), B(1:12, :), sparse(B), 1i, ...
%!         int8([1 2]), true, ones(2, 2, 2), model, ppca_moments(B), @sin, 1:4, eye(3)};
%! commands = {'select', 'fit', 'transform', 'reconstruct', 'logpdf', 'moments', 'compare', 'evidence', ...
%!             'solve', 'coefficient', 'methods', 'other', 7};
%! names = {'Noise', 'Prior', 'Frequency', 'Xtype', 'Nobs', 'Methods', 'Delta', 'Multiplicity', 'MaxComponents', 'What'};
%! rand('state', 1);
%! pick = @(list) list{randi(numel(list))};
%! refused = 0;
%! for trial = 1:4000
%!   options = pick({[], [], pick(junk), struct(pick(names), {pick(junk)})});
%!   args = [{pick(commands), options}, junk(randi(numel(junk), 1, randi([0 4])))];
%!   outputs = cell(1, randi([0 5]));
%!   try
%!     [outputs{:}] = ppca_gateway(args{1:end - (trial < 50)});
%!   catch problem
%!     assert(strncmp(problem.identifier, 'ppca_sbic:', 10), problem.message);
%!     refused += 1;
%!   end
%! end
%! assert(refused > 3000 && refused < 4000);
