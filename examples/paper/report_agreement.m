function report_agreement(what, ours, theirs, spread, runs, name_of)
%REPORT_AGREEMENT List the values that differ by over 3.5 two-sample standard errors plus 0.005.
%   SPREAD is the standard deviation of one run, or [] for shares. NAME_OF(row, column) names a value.
  if isempty(spread)
    pooled = (ours + theirs) / 2;
    spread = sqrt(pooled .* (1 - pooled));
  end
  [row, column] = find(abs(ours - theirs) > 3.5 * spread * sqrt(2 / runs) + 0.005);
  fprintf('  %d of %d %s agree with the paper.\n', numel(ours) - numel(row), numel(ours), what);
  for i = 1:numel(row)
    fprintf('    %s: %.3f, published %.3f\n', name_of(row(i), column(i)), ours(row(i), column(i)), ...
            theirs(row(i), column(i)));
  end
end
