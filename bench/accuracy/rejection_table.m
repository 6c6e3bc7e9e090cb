function lines = rejection_table(runs, chosen)
%REJECTION_TABLE The lines of a table: how often each test rejects a true model at 5%, in RUNS samples.
%   A star marks an entry whose summary warned in most of them. CHOSEN lists rows of REJECTION_KINDS.
  kinds = rejection_kinds();
  if nargin < 2
    chosen = 1:size(kinds, 1);
  end
  state = warning('off', 'all');
  restore = onCleanup(@() warning(state));
  lines = table_heading({'data and test', '`ppca_fit`', '`ppca_assess`', 'on new rows'});
  for f = chosen
    for seed = runs:-1:1
      seed_generators(1000 * seed + 700 + f);
      [pvalue(seed, :), warned(seed, :)] = test_once(kinds{f, 2:3});
    end
    shares = sum(pvalue < 0.05, 1) ./ sum(~isnan(pvalue), 1);
    stars = {'', ' \*'};
    entries = arrayfun(@(j) sprintf('%.3f%s', shares(j), stars{1 + (mean(warned(:, j)) > 0.5)}), 1:3, ...
                       'UniformOutput', false);
    lines = [lines, table_row([kinds(f, 1), entries])];
  end
end

function [pvalue, warned] = test_once(draw, options)
  [X, new] = deal(draw(), draw());
  for i = find(cellfun(@(value) isa(value, 'function_handle'), options))
    options{i} = feval(options{i}, X);
  end
  model = ppca_fit(X, 3, options{:}, 'Starts', 1);
  results = {model, ppca_assess(model, X), ppca_assess(model, new)};
  pvalue = cellfun(@(result) result.pvalue, results);
  warned = cellfun(@(result) ~isempty(regexp(result.note, 'rejects|no test', 'once')), results);
end
