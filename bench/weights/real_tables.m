function lines = real_tables(sets, probability)
%REAL_TABLES The lines of two tables: each rule on the real SETS, and how honest PROBABILITY is.
  for s = numel(sets):-1:1
    [k(s, :), rules] = published_rules(sets(s).X, 40, sets(s).options{:});
    [sorted, order] = sort(probability{s}, 'descend');
    count(s) = find(cumsum(sorted) >= 0.8, 1);
    [chosen(s, 1), top(s, 1)] = deal(order(1) - 1, sorted(1));
    plausible(s) = any(order(1:count(s)) - 1 == sets(s).k);
    documented(s, :) = ismember([chosen(s), k(s, :)], [sets(s).k, sets(s).also]);
  end
  miss = abs([chosen, k] - [sets.k].');
  lines = [table_heading([{sprintf('of %d sets', numel(sets)), '`ppca_choose`'}, rules]), ...
           table_row([{'the agreed k'}, counts(miss == 0)]), ...
           table_row([{'within one of it'}, counts(miss <= 1)]), ...
           table_row([{'a documented k'}, counts(documented)]), {''}, ...
           sprintf('The agreed k is among the plausible values in %d, which number %.1f on average.', ...
                   sum(plausible), mean(count)), {''}, ...
           calibration_table(top, {'the agreed k', 'a documented k'}, [miss(:, 1) == 0, documented(:, 1)])];
end

function texts = counts(hits)
  total = sum(hits, 1);
  texts = table_entries('%d', total, total == max(total));
end
