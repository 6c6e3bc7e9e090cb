% Indices of fit, residuals and sampling adequacy.

%!shared H, fa, plain
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! H = test_data('holzinger');
%! fa = ppca_fit(H, 3, 'Noise', 'diagonal');
%! plain = ppca_assess(fa, H);

%!function F = misfit(S, sigma)
%!  F = trace(sigma \ S) - sum(log(eig(S, sigma))) - rows(S);
%!endfunction

%!function R = correlations(C)
%!  R = C ./ sqrt(diag(C) * diag(C)');
%!endfunction

%!function C = implied(model)
%!  C = (model.W * model.Phi * model.W' + diag(model.psi)) .* (model.scale' * model.scale);
%!endfunction

%!test % the indices match lavaan and psych
%! for name = {'holzinger', 'bfi'}
%!   expected = reference(['assess_' name{1}]);
%!   X = test_data(name{1});
%!   a = silently(@ppca_assess, ppca_fit(X, expected(1), 'Noise', 'diagonal'), X);
%!   assert([a.k, a.kmo, a.sphericity, a.sphericity_df, a.rmsea, a.rmsea_ci, a.cfi, a.tli, a.srmr, max(abs(a.residuals(:)))], expected, 2e-5);
%!   assert(isempty(a.note));
%! end

%!test % sampling adequacy, by regressing each pair on the other columns
%! partial = zeros(9);
%! for pair = nchoosek(1:9, 2)'
%!   others = [ones(301, 1), H(:, setdiff(1:9, pair))];
%!   partial(pair(1), pair(2)) = corr(H(:, pair) - others * (others \ H(:, pair)))(2);
%! end
%! squares = sumsq(corr(H) - eye(9), 2);
%! assert(plain.msa, squares ./ (squares + sumsq(partial + partial', 2)), 1e-12);

%!test % every form of the data, and of the model, gives one answer
%! counts = mod((1:301)', 3);
%! X = round(4 * H);
%! repeated = repelem(X, counts, 1);
%! model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Frequency', counts);
%! expected = ppca_assess(model, repeated);
%! covariance = {cov(repeated), 'Xtype', 'covariance', 'Nobs', sum(counts)};
%! for given = {{X}, {sparse(X), 'Frequency', counts}, {int8(repeated)}, {ppca_moments(repeated)}, covariance}
%!   assert(ppca_assess(model, given{1}{:}), expected, 1e-8);
%! end
%! for options = {{'Standardize', true}, {'Rotate', 'geomin'}}
%!   a = ppca_assess(ppca_fit(repeated, 3, 'Noise', 'diagonal', options{1}{:}), covariance{:});
%!   by_factor = {'scale_omega', 'determinacy'};
%!   assert(rmfield(a, by_factor), rmfield(expected, by_factor), 1e-5);
%! end
%! assert(ppca_assess(ppca_fit(covariance{1}, 3, covariance{2:end}, 'Noise', 'diagonal'), covariance{1}), expected, 1e-5);

%!test % any noise structure, on its own rows and on new ones
%! for noise = {'isotropic', repelem(1:3, 3), 'diagonal'}
%!   model = ppca_fit(H(1:200, :), 2, 'Noise', noise{1});
%!   for X = {H(1:200, :), H(201:end, :)}
%!     [a, S] = deal(ppca_assess(model, X{1}), cov(X{1}, 1));
%!     if a.n == 200
%!       assert([a.chisq, a.dfe], [199 * misfit(S, implied(model)), model.dfe], 1e-8);
%!     else
%!       % The structure's misfit, and that of the parameters less what their own error adds.
%!       F = misfit(S, implied(quietly(@ppca_fit, X{1}, 2, 'Noise', noise{1})));
%!       count = 101 - merge(isequal(noise{1}, 'isotropic'), 3 + (15 + 2 / 7) / 6, 1 + 23 / 6 + 4 / 3);
%!       assert([a.chisq, a.dfe], [count * (F + (misfit(S, implied(model)) - F) / (1 + 101 / 200)), 45], 1e-4);
%!     end
%!     assert(a.residuals, corr(X{1}) - correlations(implied(model)), 1e-12);
%!     assert(a.srmr, sqrt(meansq(vech((S - implied(model)) ./ sqrt(diag(S) * diag(S)')))), 1e-12);
%!   end
%! end

%!test % with gaps, from lavaan's log-likelihoods
%! X = ppca_dataset('bfi');
%! a = ppca_assess(ppca_fit(X, 5, 'Noise', 'diagonal', 'Standardize', true), X);
%! assert([a.n, a.chisq], [2800, 2 * (112815.300 - 111941.247) * 2799 / 2800], 0.01);
%! independence = quietly(@ppca_fit, X, 0, 'Noise', 'diagonal').loglik;
%! assert(a.sphericity, (2799 - 55 / 6) * 2 * (-111941.247 - independence) / 2800, 0.01);
%! dropped = ppca_assess(ppca_fit(X, 5, 'Noise', 'diagonal', 'Missing', 'drop'), X);
%! assert(dropped.rmsea, reference('assess_bfi')(5), 1e-6);

%!test % columns that were left out, in a model of the first format
%! stored = load(fullfile(fileparts(which('test_data')), '..', 'data', 'format1.mat')).model;
%! a = silently(@ppca_assess, stored, [H, H(:, 1) + H(:, 2), ones(301, 1)]);
%! assert({a.rmsea, a.cfi, a.msa, a.residuals}, {plain.rmsea, plain.cfi, [plain.msa; NaN; NaN], [plain.residuals, NaN(9, 2); NaN(2, 11)]}, 1e-6);

%!test % a model that has no options shows by its fields whether it was centred
%! for model = {ppca_fit(H, 3, 'Centered', false), ppca_fit(cov(H), 3, 'Xtype', 'cov', 'Nobs', 301)}
%!   assert(ppca_assess(rmfield(model{1}, {'options', 'prepared'}), H), ppca_assess(model{1}, H));
%! end

%!test % wide data have residuals only, and say why
%! X = test_data('wine_wide');
%! model = ppca_fit(X, 2);
%! a = ppca_assess(model, X);
%! assert(isnan([a.rmsea, a.rmsea_ci, a.cfi, a.tli, a.kmo, a.msa', a.sphericity, a.sphericity_p]));
%! assert(a.residuals, corr(X) - correlations(implied(model)), 1e-12);
%! assert(~isempty(strfind(a.note, 'wide')));
%! model = quietly(@ppca_fit, X, 2, 'Noise', 'diagonal', 'Standardize', true);
%! assert(ppca_assess(model, ppca_moments(X)), ppca_assess(model, X), 1e-10);
%! X = planted(6, 5001, 1, 1);
%! a = ppca_assess(ppca_fit(X, 1), X);
%! assert(isempty(a.residuals) && isnan(a.srmr) && ~isempty(strfind(a.note, '5000')));

%!test % saturated and noise-free models, and rows with a fixed sum
%! a = ppca_assess(ppca_fit(H, 8), H);
%! assert({a.rmsea, a.tli, a.cfi, a.kmo}, {NaN, NaN, 1, plain.kmo}, 1e-10);
%! assert(~isempty(strfind(a.note, 'degrees of freedom')));
%! X = H(:, 1:2) * reshape(sin(1:12), 2, 6);
%! a = ppca_assess(quietly(@ppca_fit, X), X);
%! assert(isnan(a.rmsea) && a.srmr < 1e-7 && ~isempty(strfind(a.note, 'dependent')));
%! X = H - mean(H, 2);
%! model = quietly(@ppca_fit, X, 2, 'RankDeficient', 'project');
%! [a, Q] = deal(ppca_assess(model, X), null(ones(1, 9)));
%! assert([a.chisq, a.dfe, a.cfi], [300 * misfit(Q' * cov(X, 1) * Q, Q' * implied(model) * Q), model.dfe, NaN], 1e-7);

%!test % the summary names the worst columns and pairs, and says why an index is missing
%! names = strcat('test', num2cell('123456789'), '%s');
%! text = evalc('ppca_summary(ppca_assess(fa, H, ''Names'', names))');
%! for line = {'0.055 (90% interval 0.017 to 0.089)', '0.593  test7%s', '0.042  test4%s and test7%s'}
%!   assert(~isempty(strfind(text, line{1})));
%! end
%! text = evalc('ppca_summary(ppca_assess(ppca_fit(H(1:8, :), 1), H(1:8, :)))');
%! assert(~isempty(regexp(text, 'RMSEA +does not apply.*too few rows', 'once')));

%!test
%! assert(~isempty(strfind(ppca_assess(fa, 10 * H).note, 'units')));
%! expect_error('size', '9 columns, but the data have 8', @ppca_assess, fa, H(:, 1:8));
%! expect_error('constant', 'column ''i''', @ppca_assess, fa, [H(:, 1:8), ones(301, 1)], 'Names', num2cell('abcdefghi'));
%! expect_error('option', 'no correlations', @ppca_assess, fa, 1:9, 'Xtype', 'eig', 'Nobs', 301);
%! expect_error('option', 'Nobs', @ppca_assess, fa, cov(H), 'Xtype', 'cov');
%! expect_warning('looksLikeCovariance', 'Xtype', @ppca_assess, ppca_fit(H, 3), cov(H));
%! expect_error('type', 'plain double', @ppca_assess, H, fa);
%! expect_error('usage', 'model, X', @ppca_assess, fa);
