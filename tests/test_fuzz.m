% Thousands of odd inputs: each gives a sane result or one of the package's errors
% that names a cause in the input.

%!shared pick
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! pick = @(list) list{randi(numel(list))};

%!function X = odd_matrix(pick)
%!  [n, p] = deal(pick({0, 1, 2, 3, 5, 9, 12, 30, 60, 60}), pick({0, 1, 2, 3, 4, 4, 6, 6, 9}));
%!  X = randn(n, 2) * randn(2, p) + pick({0, 1e-9, 1e-4, 1, 1, 1}) * randn(n, p);
%!  for change = randi(24, 1, 2 * (n * p > 0))
%!    [i, j] = deal(randi(n), randi(p));
%!    switch change
%!      case 1, X(i, j) = pick({Inf, -Inf, 1e300, 1e-320, 1e150, NA});
%!      case {2, 3}, X(rand(n, p) < pick({0.03, 0.2, 0.6})) = NaN;
%!      case 4, X(:, j) = pick({0, 7, NaN});
%!      case 5, X(:, j) = X(:, 1);
%!      case 6, X(:, j) = sum(X, 2) - X(:, j);
%!      case 7, X(i, :) = pick({0, NaN, X(1, :)});
%!      case 8, X *= pick({1e-150, 1e-130, 1e-20, 1e20, 1e140, 1e153});
%!      case 9, X += pick({1e4, 1e8, 1e15});
%!      case 10, X .*= 10 .^ (pick({3, 30}) * randn(1, p));
%!      case 11, X = round(X);
%!      case 12, X -= mean(X, 2);
%!    end
%!  end
%!  X = feval(pick({@double, @double, @double, @double, @single, @int8, @uint64, @sparse, @(X) X > 0}), X);
%!endfunction

%!function options = odd_options(pick, X, extra)
%!  [n, p] = size(X);
%!  known = [{'Noise', pick({'diagonal', {'iso', 'diag'}, randi(2, 1, p), {randi(3, 1, p), 'diag'}});
%!            'MaxComponents', pick({0, 1, 3, Inf}); 'Centered', false; 'Standardize', true;
%!            'Frequency', randi([0 3], n, 1); 'Prior', rand(p + 1, 1); 'Missing', pick({'drop', 'error'});
%!            'RankDeficient', pick({'drop', 'drop', 'project', 'noisefree', 'error', 'derived'});
%!            'Delta', pick({1e-12, 0.005, 0.9}); 'Starts', pick({1, 3}); 'Prune', false}; extra];
%!  chosen = known(rand(rows(known), 1) < 0.17, :)';
%!  if ~isempty(chosen) && rand() < 0.05
%!    chosen{end} = pick({[], NaN, -1, 'x', {}, 1i, struct(), ones(2)});
%!  end
%!  options = chosen(:)';
%!endfunction

%!function ok = attempt(trial, f)
%!  ok = true;
%!  try
%!    evalc('f();');
%!  catch problem
%!    ok = false;
%!    if ~strncmp(problem.identifier, 'ppca_sbic:', 10) || strcmp(problem.identifier, 'ppca_sbic:numerical')
%!      error('trial %d: %s', trial, problem.message);
%!    end
%!  end
%!endfunction

%!function use_test(model, X, pick)
%!  assert(isreal(model.chisq) && ~(model.chisq < 0) && all(isfinite([model.W(:); model.psi; model.variance(:)])));
%!  assert(~any(isnan(ppca_transform(model, X, 'Method', pick({'anderson', 'tenberge'}))(:))));
%!  a = ppca_assess(model, X(1:ceil(pick({1, 1, 0.8}) * rows(X)), :));
%!  assert(~any([a.pvalue, a.cfi, a.determinacy] < 0 | [a.pvalue, a.cfi, a.determinacy] > 1) && ~isinf(a.rmsea));
%!endfunction

%!function check_selection(info)
%!  assert(any(info.k == 0:info.p - 1) && abs(sum(info.posterior(:)) - 1) < 1e-12);
%!  assert(info.posterior(info.k + 1, info.noise), max(info.posterior(:)));
%!  assert(isfinite(info.scores(info.k + 1, info.noise)) || strcmp(info.resolved, 'noisefree'));
%!  assert(all(isfinite(info.eigenvalues) & info.eigenvalues >= 0));
%!  ppca_summary(info);
%!endfunction

%!function check_model(pick, X, input, options)
%!  [model, info] = ppca_fit(input{1}, pick({[], [], 0, 1, 2}), input{2:end}, options{:});
%!  check_selection(info);
%!  assert(all(isfinite([model.W(:); model.Phi(:); model.psi; model.coeff(:); model.loadings(:); model.explained])));
%!  assert(~isnan(model.loglik) && ~(model.pvalue < 0 || model.pvalue > 1));
%!  ppca_summary(model);
%!  Z = ppca_transform(model, X, 'Method', pick({'regression', 'bartlett', 'projection'}));
%!  [Xhat, filled] = ppca_reconstruct(model, X);
%!  assert(all(isfinite([Z(:); Xhat(:, model.columns)(:); filled(:, model.columns)(:)])));
%!  assert(~any(isnan(ppca_logpdf(model, X))));
%!endfunction

%!function check_choices(result, p)
%!  assert(all(ismember(cell2mat(struct2cell(result.k)), 0:p - 1)));
%!  ppca_summary(result);
%!endfunction

%!function input = odd_form(pick, X)
%!  input = {X};
%!  if rand() < 0.25 && rows(X) > 1 && columns(X) > 0
%!    C = cov(double(full(X)));
%!    input = {pick({C, triu(C), single(C), round(100 * C) / 100, X}), 'Xtype', 'cov', 'Nobs', pick({rows(X), rows(X), 2, 1e9})};
%!    if rand() < 0.3 && all(isfinite(C(:)))
%!      input = {eig(C), 'Xtype', 'eig', 'Nobs', rows(X)};
%!    elseif rand() < 0.4 && all(isfinite(C(:))) && all(abs(X(:)) < 1e100 & (X(:) == 0 | abs(X(:)) > 1e-100))
%!      input = {ppca_moments(X(1, :), X(2:end, :))};
%!    end
%!  end
%!endfunction

%!test
%! seed = max(str2double(getenv('PPCA_FUZZ_SEED')), 1);
%! rand('state', seed);
%! randn('state', seed);
%! rotations = {'varimax', 'quartimax', 'promax', 'oblimin'};
%! succeeded = zeros(1, 4);
%! for trial = 1:3000
%!   X = odd_matrix(pick);
%!   input = odd_form(pick, X);
%!   kind = mod(trial, 4) + 1;
%!   extras = {cell(0, 2), cell(0, 2), repmat({'Rotate', pick(rotations)}, 5, 1), {'Runs', 5; 'Shape', 1; 'Precision', 2}};
%!   options = odd_options(pick, X, extras{kind});
%!   calls = {@() check_selection(selection_of(@ppca_sbic, input{:}, options{:}))
%!            @() check_selection(selection_of(@fa_sbic, input{:}, options{:}))
%!            @() check_model(pick, X, input, options)
%!            @() check_choices(ppca_compare(input{:}, options{:}), columns(X))};
%!   succeeded(kind) += attempt(trial, calls{kind});
%! end
%! assert(succeeded > 100);

%!test
%! rand('state', 1);
%! randn('state', 1);
%! number = @() pick({0, 1, 2, 3, 7, 20, 20, -1, 2.5, NaN, Inf, [], [1 2], 'a', int8(2), {}, true});
%! finite = @(x) assert(all(isfinite(x(:))));
%! succeeded = zeros(1, 7);
%! for trial = 1:2100
%!   X = odd_matrix(pick);
%!   values = abs(double(full(X(1:min(end, 5)))));
%!   calls = {@() finite(ppca_moments(X, pick({[], X, 1})).scatter)
%!            @() finite(ppca_evidence(X, number(), 'Draws', 20))
%!            @() check_choices(ppca_simulate(values, number(), 'Runs', 2, 'Methods', pick({'sbic', 'minka', 'pesel', 'gcv', 'parallel', 'ng2'})), numel(values))
%!            @() assert(~any(ppca_learning_coefficient(number(), number(), number())(:) < 0))
%!            @() finite(sbic_solve(values, tril(rand(numel(values))) ./ tril(ones(numel(values))), number()))
%!            @() ppca_dataset(pick({'wine', 'w', number()}))
%!            @() feval(pick({@ppca_plot, @ppca_summary}), pick({X, number(), struct('format', 1, 'kind', 'model')}))};
%!   kind = mod(trial, 7) + 1;
%!   succeeded(kind) += attempt(trial, calls{kind});
%! end
%! assert(succeeded(1:6) > 10);

%!function options = odd_preparation(pick, X)
%!  known = {'Robust', pick({true, 'auto', false}); 'Serial', pick({true, 'auto', false});
%!           'Ordinal', pick({true, 'auto', false, [1 2], 2}); 'Frequency', randi([0 3], rows(X), 1);
%!           'Missing', pick({'drop', 'error'}); 'MaxComponents', pick({0, 1, 3})};
%!  options = known(rand(rows(known), 1) < [0.4; 0.3; 0.3; 0.15; 0.1; 0.1], :)'(:)';
%!endfunction

%!function check_choice(X, options)
%!  [k, info] = ppca_choose(X, options{:});
%!  assert(any(k == 0:info.detected) && info.detected < info.p && all(isfinite(info.eigenvalues)));
%!  ppca_summary(info);
%!  model = ppca_fit(X, info);
%!  assert(model.k == k && all(isfinite([model.W(:); model.psi])));
%!endfunction

%!function check_uses(pick, X, options)
%!  model = ppca_fit(X, pick({1, 2}), 'Noise', pick({'iso', 'diag'}), 'RankDeficient', 'derived', options{:});
%!  model = ppca_rotate(model, pick({'geomin', 'equamax', 'parsimax', 'bifactor', 'promax'}));
%!  assert(all(isfinite([model.loadings(:); model.structure(:); ppca_transform(model, X)(:)])));
%!  assessment = ppca_assess(model, X);
%!  assert(~any([assessment.rmsea, assessment.cfi, assessment.srmr, assessment.kmo] < 0));
%!  ppca_summary(assessment);
%!  intervals = ppca_bootstrap(X, model, 'Runs', 3);
%!  assert(~any(intervals.lower(:) > intervals.upper(:)));
%!  ppca_summary(intervals);
%!endfunction

%!test % prepared data, and what uses their models
%! seed = max(str2double(getenv('PPCA_FUZZ_SEED')), 1);
%! rand('state', seed);
%! randn('state', seed);
%! succeeded = zeros(1, 4);
%! for trial = 1:1200
%!   X = odd_matrix(pick);
%!   options = odd_preparation(pick, X);
%!   calls = {@() check_choice(X, options)
%!            @() check_selection(selection_of(pick({@ppca_sbic, @fa_sbic}), X, options{:}))
%!            @() check_uses(pick, X, options)
%!            @() assert(~any(abs(ppca_polychoric(X, 'Ordinal', pick({'auto', true, 1}))(:)) > 1))};
%!   kind = mod(trial, 4) + 1;
%!   succeeded(kind) += attempt(trial, calls{kind});
%! end
%! assert(succeeded > 30);

%!test % estimators, tests and weights
%! rand('state', 20);
%! randn('state', 20);
%! fitted = 0;
%! for trial = 1:1500
%!   X = odd_matrix(pick);
%!   options = [odd_options(pick, X, {'Ordinal', 'auto'; 'Robust', true; 'Rotate', 'oblimin'; 'Normalize', true}), ...
%!              pick({{'Estimator', 'uls'}, {'Estimator', 'dwls'}, {'Test', 'scaled'}, {'Ordinal', 'auto', 'Noise', 'diagonal'}}), ...
%!              pick({{}, {}, {'Weights', exp(pick({1, 20}) * randn(rows(X), 1))}})];
%!   fitted += attempt(trial, @() use_test(ppca_fit(X, randi(3) - 1, options{:}), X, pick));
%! end
%! assert(fitted > 150);
