% A switch that is there for speed changes neither k, nor the warnings, nor the model.

%!shared T, W, diagonal
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! T = planted(300, 24, 3, 1);
%! W = planted(40, 90, 3, 2);
%! diagonal = {'Noise', 'diagonal'};

%!function result = outcome(call)
%!  % Of a call that gives a model, or else k and its INFO.
%!  text = evalc('if nargin(call) == 0, model = call(); else [k, info] = call(2); end');
%!  result.warnings = regexprep(regexp(text, 'warning: \w+: [^\n]*', 'match'), '[\d.]+', '');
%!  if nargin(call) == 0
%!    result.k = [model.k, model.columns];
%!    result.values = [(model.W * model.W' + diag(model.psi))(:); model.mu(:); model.loglik / model.n];
%!  else
%!    result.k = [k, info.columns];
%!    result.values = info.eigenvalues(1:k)(:);
%!  end
%!endfunction

%!function [k, info] = with_info(f, varargin)
%!  if isequal(f, @ppca_choose)
%!    [k, info] = f(varargin{:});
%!  else
%!    [k, ~, info] = f(varargin{:});
%!  end
%!endfunction

%!function agree(name, varargin)
%!  for call = varargin
%!    off = with_variable('PPCA_SWITCHES', [name '=0'], @outcome, call{1});
%!    on = with_variable('PPCA_SWITCHES', [name '=1'], @outcome, call{1});
%!    assert({func2str(call{1}), on.k, on.warnings}, {func2str(call{1}), off.k, off.warnings});
%!    assert(on.values, off.values, 1e-3 * max(abs(off.values)));
%!  end
%!endfunction

%!test % an unknown switch is refused; tools/check-layers sees that every known one is forced below
%! with_variable('PPCA_SWITCHES', 'haste=1', @expect_error, 'option', 'PPCA_SWITCHES', @ppca_sbic, T);

%!test % reading the data
%! G = T;
%! G(200, 7) = NaN;
%! S = sparse(T .* (abs(T) > 1.5));
%! agree('missing_probe', @(~) with_info(@ppca_sbic, G), @() ppca_fit(with_gaps(W, 0.05, 1), 3));
%! agree('stored_entries', @(~) with_info(@ppca_sbic, S), @() ppca_fit(sparse(W .* (abs(W) > 3)), 3));
%! agree('gram_kernel', @(~) with_info(@fa_sbic, T), @() ppca_fit(T, 3));
%! agree('value_lists', @() ppca_fit(with_gaps(T, 0.3, 1), 3), @(~) with_info(@ppca_sbic, with_gaps(W, 0.1, 1)));

%!test % eigenvalues
%! agree('leading_pairs', @() ppca_fit(T, 3), @() ppca_fit(T, 3, diagonal{:}), ...
%!       @() ppca_fit([T, sum(T(:, 1:3), 2)], 3), @() ppca_fit(round(T - mean(T, 2)), 3));
%! agree('row_products', @() ppca_fit(W, 3), @() ppca_fit(W, 3, 'Standardize', true), ...
%!       @() ppca_fit([T, sum(T(:, 1:3), 2)], 3, 'Check', false), ...
%!       @() ppca_fit([W, sum(W, 2)], 3));
%! for X = {T, W, filter(1, [1 -0.7], T), with_gaps(T, 0.1, 1), T - mean(T, 2)}
%!   agree('whole_decomposition', @(~) with_info(@ppca_choose, X{1}));
%!   agree('stored_covariance', @(~) with_info(@ppca_choose, X{1}));
%! end

%!test % fitting
%! U = T(:, 1:12) .* linspace(1, 3, 12);
%! G = with_gaps(U, 0.05, 1);
%! agree('quasi_newton', @(~) with_info(@fa_sbic, U), @() ppca_fit(U, 3, diagonal{:}), ...
%!       @() ppca_fit(U, 2, 'Noise', repelem(1:3, 4)));
%! agree('moment_em', @(~) with_info(@ppca_sbic, with_gaps(T, 0.2, 1)), @() ppca_fit(with_gaps(U, 0.3, 1), 3, diagonal{:}), ...
%!       @() ppca_fit(with_gaps([T, sum(T(:, 1:3), 2)], 0.2, 1), 3));
%! agree('complete_moments', @(~) with_info(@fa_sbic, G), @() ppca_fit(G, 3));
%! agree('covariance_search', @() ppca_fit(with_gaps(planted(200, 100, 3, 1), 0.3, 1), 3, diagonal{:}, 'Check', false));
%! agree('whole_residuals', @(~) with_info(@fa_sbic, U));
%! agree('fast_drivers', @() ppca_fit(T .* logspace(0, 7, 24), 3), @() ppca_fit(T, 3, diagonal{:}, 'Rotate', 'varimax'), @() ppca_fit(W, 3));
%! agree('lapack_systems', @() ppca_fit(G, 3), @() ppca_fit(with_gaps(W, 0.1, 1), 3));

%!test % the check of the assumptions
%! L = planted(9000, 12, 2, 1);
%! [wild, far] = deal(L);
%! wild(5000, 3) = 999;
%! far(7001, :) = 80 * randn(1, 12);
%! for X = {L, filter(1, [1 -0.95], L), L ./ sqrt(meansq(randn(9000, 3), 2)), wild, far}
%!   agree('subsample', @(~) with_info(@ppca_sbic, X{1}));
%!   agree('subspace_iteration', @(~) with_info(@ppca_sbic, X{1}));
%! end

%!test % incomplete data with little or no noise, where the E-step on the moments has no digits left
%! for shape = [200 30 0.3; 60 20 0.2].'
%!   for noise = [1e-4, 1e-5, 3e-6, 0]
%!     X = with_gaps(planted(shape(1), shape(2), 3, 1, noise), shape(3), 1);
%!     agree('moment_em', @(~) with_info(@ppca_sbic, X));
%!     assert(quietly(@ppca_sbic, X), 3);
%!   end
%! end

%!test % more components than noise-free incomplete data have are refused, as for complete data
%! X = with_gaps(planted(200, 30, 3, 1, 0), 0.3, 1);
%! unwind_protect
%!   for setting = {'moment_em=0', 'moment_em=1'}
%!     setenv('PPCA_SWITCHES', setting{1});
%!     expect_error('option', 'allow at most 3', @ppca_fit, X, 5);
%!   end
%! unwind_protect_cleanup
%!   setenv('PPCA_SWITCHES', '');
%! end_unwind_protect
