function run_accuracy(runs)
%RUN_ACCURACY Measure how often each rule finds k, and rewrite the tables of doc/accuracy.md.
%   RUNS is the number of problems of each family, as a number or as text (50).
  if nargin < 1
    runs = 50;
  elseif ischar(runs)
    runs = str2double(runs);
  end
  if ~(isscalar(runs) && runs >= 1 && runs == floor(runs))
    error('the count of runs must be a positive whole number');
  end
  root = fileparts(fileparts(fileparts(mfilename('fullpath'))));
  families = problem_families();
  for f = 1:size(families, 1)
    fprintf('%s\n', families{f, 1});
    for seed = runs:-1:1
      seed_generators(1000 * seed + f);
      [X, truth(f, seed)] = feval(families{f, 2});
      [k(f, seed, :), warned(f, seed, :), doubted(f, seed, :), rules, top(f, seed)] = apply_rules(X);
    end
  end
  page = fullfile(root, 'doc', 'accuracy.md');
  right = k(:, :, 1) == truth;
  replace_section(page, 'make accuracy: simulated', simulated_table(families(:, 1), rules, k, truth));
  replace_section(page, 'make accuracy: tests', rejection_table(8 * runs));
  replace_section(page, 'make accuracy: calibration', calibration_table(top(:), {'right'}, right(:)));
  replace_section(page, 'make accuracy: warnings', warning_table(families, k, truth, warned, doubted));
end

function lines = simulated_table(names, rules, k, truth)
  share = squeeze(mean(k == truth, 2));
  share(squeeze(all(isnan(k), 2))) = NaN;
  lines = [{sprintf('Problems of each family: %d.', size(k, 2)), ''}, table_heading([{'family'}, rules])];
  for f = 1:numel(names)
    lines{end + 1} = table_row([names(f), shares(share(f, :), true)]);
  end
  lines{end + 1} = table_row([{'all'}, shares(mean(mean(k == truth, 2), 1), true)]);
  [best, rule] = max(share(:, 2:end), [], 2);
  behind = find(best - share(:, 1) > 0.05 + 1e-9).';
  lines = [lines, {'', 'Another rule leads `ppca_choose` by more than 0.05 in:', ''}];
  for f = behind
    lines{end + 1} = sprintf('- %s: %s, %.2f against %.2f.', names{f}, rules{rule(f) + 1}, ...
                             best(f), share(f, 1));
  end
  if isempty(behind)
    lines{end + 1} = '- No family.';
  end
end

function lines = warning_table(families, k, truth, warned, doubted)
  lines = table_heading({'call', 'k too large', 'too large, and no warning', ...
                   'warned needlessly'});
  calls = {'`ppca_sbic`', '`fa_sbic`'};
  for c = 1:2
    large = k(:, :, c + 1) > truth;
    silent = large & ~warned(:, :, c);
    sound = cellfun(@(holds) holds(c), families(:, 3));
    needless = doubted(sound, :, c) & ~large(sound, :);
    lines{end + 1} = table_row([calls(c), shares([mean(large(:)), mean(silent(:)), ...
                                                  mean(needless(:))], false)]);
  end
end

function texts = shares(values, mark_best)
  values = round(100 * values(:).') / 100;
  texts = table_entries('%.2f', values, mark_best & values == max(values));
end
