% Programs written for releases 1.0.0 and 1.1.0, and the results that they saved, keep working.

%!shared released, second, H
%! folder = fileparts(which('test_data'));
%! if isempty(folder)
%!   folder = fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers');
%!   addpath(folder);
%! end
%! released = load(fullfile(folder, '..', 'data', 'release1.mat')).records;
%! second = load(fullfile(folder, '..', 'data', 'release2.mat')).records;
%! H = ppca_dataset('holzinger');

%!function check_kept(now, then, where)
%!  % Every field of THEN has its class, size and value in NOW. Iterative fits agree in likelihood
%!  % to 1e-6, and so in their parameters to about the root of that.
%!  if ~strcmp(class(now), class(then)) || ~size_equal(now, then)
%!    error('%s has changed its class or size', where);
%!  elseif any(regexp(where, '\.(rival|close|margin|scores\.choose)$'))
%!    % These belong to the rule of ppca_choose, which its help says may improve.
%!  elseif isstruct(then)
%!    if all(isfield(then, {'heywood', 'saturated', 'scores'}))
%!      % Past the first saturated size the maximum is not unique. There release 1.1.0 itself counts
%!      % other Heywood cases when the last bit of the data changes.
%!      spare = cumsum(then.saturated) > 1;
%!      now.heywood(spare) = then.heywood(spare);
%!    end
%!    for name = fieldnames(then)'
%!      check_kept(now.(name{1}), then.(name{1}), [where '.' name{1}]);
%!    end
%!  elseif iscell(then)
%!    cellfun(@(a, b) check_kept(a, b, where), now, then);
%!  elseif any(regexp(where, 'scores\.nest$'))
%!    % The arbitrary signs of loadings enter its random samples, so only the verdicts are reproducible.
%!    check_kept(sign(now), sign(then), [where ' > 0']);
%!  elseif any(regexp(where, 'solution\.W$'))
%!    % The signs of its columns are those of LAPACK's eigenvectors.
%!    check_kept(now * now', then * then', [where '^2']);
%!  else
%!    tolerance = merge(any(regexp(where, '(loglik|scores|bic)$')), 1e-6, 1e-3);
%!    scale = max([0; abs(double(then(isfinite(then))(:)))]);
%!    if ~all(now(:) == then(:) | abs(now(:) - then(:)) <= tolerance * scale | (isnan(now(:)) & isnan(then(:))))
%!      error('%s has changed by %g', where, max(abs(now(:) - then(:))));
%!    end
%!  end
%!endfunction

%!function record = without_wrong_tests(record, call)
%!  % The releases' tests of items, of missing values and of a fixed sum were wrong; test_goodness has the right ones.
%!  wrong = {'chisq', 'pvalue', 'rmsea', 'rmsea_ci', 'cfi', 'tli', 'note'};
%!  if any(regexp(call, '\<(G|gaps|bfi|spoilt)\>|(?<!assess \()factors \(centred'))
%!    for i = find(cellfun(@isstruct, record.results))
%!      record.results{i} = rmfield(record.results{i}, intersect(fieldnames(record.results{i}), wrong));
%!    end
%!  end
%!endfunction

%!test % the same results and the same errors
%! calls = [release1_calls(); release2_calls()];
%! records = [released(:); second(:)];
%! assert(numel(records), rows(calls));
%! for i = 1:rows(calls)
%!   [now, then, call] = deal(record_call(calls{i, :}), records{i}, func2str(calls{i, 2}));
%!   if any(strfind(call, 'ppca_choose ([(1:602)'))
%!     % Release 1.1.0 gave rows that are entered twice other limits than the rows themselves.
%!     assert(now.results{2}.prepared.limits(2:end, :), nthargout(2, @ppca_choose, H).prepared.limits, 1e-9);
%!     now.results{2}.prepared.limits = then.results{2}.prepared.limits;
%!   end
%!   if any(regexp(call, '^@\(\) ppca_choose \((wide|spi)'))
%!     % No gap settles these, so the probabilities choose another k than 1.1.0 did.
%!     assert(cellfun(@class, now.results, 'UniformOutput', false), cellfun(@class, then.results, 'UniformOutput', false));
%!     assert(isscalar(now.results) || (now.results{2}.close && all(isfield(now.results{2}, fieldnames(then.results{2})))));
%!   else
%!     check_kept(without_wrong_tests(now, call), without_wrong_tests(then, call), call);
%!   end
%! end

%!test % a stray argument is still a matter of usage
%! expect_error('usage', '', @ppca_logpdf, ppca_fit(H, 1), H, 'x');
%! expect_error('usage', '', @ppca_reconstruct, ppca_fit(H, 1), H, 1, 2);

%!test % its saved structs serve every function, old and new
%! saved = [cellfun(@(record) record.results, released, 'UniformOutput', false){:}];
%! saved = saved(cellfun(@(result) isfield(result, 'kind'), saved));
%! assert(numel(unique(cellfun(@(result) result.kind, saved, 'UniformOutput', false))), 5);
%! for result = saved
%!   result = result{1};
%!   if strcmp(result.kind, 'moments')
%!     assert(fa_sbic(result, 'Check', false), 3);
%!     assert(ppca_choose(result), 3);
%!     assert(ppca_moments(result, H).n, 602);
%!   else
%!     assert(numel(evalc('ppca_summary(result)')) > 100);
%!   end
%!   if strcmp(result.kind, 'selection') && result.p == 9 && result.n == 301
%!     assert(quietly(@ppca_fit, H, result).loglik, result.loglik(result.k + 1, result.noise), -1e-9);
%!   elseif strcmp(result.kind, 'model') && numel(result.mu) == 9
%!     fresh = ppca_fit(H, 3, 'Noise', 'diagonal', 'Rotate', 'geomin');
%!     assert(sum(ppca_logpdf(result, H)), result.loglik, -1e-10);
%!     assert(ppca_rotate(result, 'geomin').loadings, fresh.loadings, 1e-4);
%!     assert(ppca_assess(result, H).rmsea, ppca_assess(fresh, H).rmsea, 1e-6);
%!     assert(all(ppca_bootstrap(H, result, 'Runs', 20).se(:) > 0));
%!   end
%! end

%!test % so do the choices, prepared models, assessments and intervals of 1.1.0
%! saved = [cellfun(@(record) record.results, second, 'UniformOutput', false){:}];
%! saved = saved(cellfun(@(result) isfield(result, 'kind'), saved));
%! assert(numel(unique(cellfun(@(result) result.kind, saved, 'UniformOutput', false))), 6);
%! for result = saved
%!   assert(regexp(evalc('ppca_summary(result{1})'), '\d'));
%! end
%! [~, data] = release2_calls();
%! for pair = {1, 'H'; 2, 'G'; 3, 'total'; 4, 'centred'; 5, 'series'; 6, 'spoilt'}'
%!   choice = second{pair{1}}.results{2};
%!   model = quietly(@ppca_fit, data.(pair{2}), choice);
%!   assert({model.k, model.columns, model.prepared.filter}, {choice.k, choice.columns, choice.prepared.filter}, 1e-3);
%! end
%! % Each saved model gives again what the release recorded from such a model.
%! result = @(i) second{i}.results;
%! check_kept({ppca_transform(result(28){1}, data.G(1:30, :))}, result(35), 'ordinal factors');
%! check_kept(nthargout(1:2, @ppca_reconstruct, result(24){1}, data.gaps(data.centred)(1:60, :)), result(36), 'a fixed sum');
%! check_kept({ppca_logpdf(result(30){1}, data.spoilt(1:30, :))}, result(37), 'weighted rows');
%! for call = {24, 'centred', 43; 28, 'G', 44; 29, 'series', 45}'
%!   now = struct('results', {{ppca_assess(result(call{1}){1}, data.(call{2}))}});
%!   assert(~now.results{1}.new_rows);
%!   check_kept(without_wrong_tests(now, call{2}).results, without_wrong_tests(second{call{3}}, call{2}).results, call{2});
%! end
%! assert(all(ppca_bootstrap(data.G, result(14){1}, 'Runs', 5).se(:) > 0));
