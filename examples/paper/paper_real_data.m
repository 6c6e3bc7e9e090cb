function paper_real_data(folder, name, X)
%PAPER_REAL_DATA PPCA against factor analysis, with each criterion scaled to [0, 1] over both.
  state = warning('off', 'ppca_sbic:heywood');
  [~, ~, info] = fa_sbic(X, 'Delta', 0.005, 'Prune', false);
  warning(state);
  scaled = @(x) (x - min(x(:))) / (max(x(:)) - min(x(:)));
  ours = [scaled(info.scores), scaled(info.bic)];
  theirs = published(name);
  k = theirs(:, 1);

  fprintf('\nThe %s data:\n', name);
  families = {'PPCA', 'factor analysis'};
  criteria = {'sBIC', 'BIC'};
  panels = cell(2, 4);
  for i = 1:2
    [here, there] = deal(ours(:, 2 * i - 1:2 * i), theirs(:, 2 * i:2 * i + 1));
    [row, family] = find(here == 1, 1);
    [their_row, their_family] = find(there == 1, 1);
    fprintf('  %s picks %s with %d; published, %s with %d.\n', criteria{i}, families{family}, ...
            k(row), families{their_family}, k(their_row));
    fprintf('    The curves differ by at most %.4f (PPCA) and %.4f (factor analysis).\n', ...
            max(abs(here - there)));
    panels(i, :) = {criteria{i}, k, here, there};
  end
  ratios = info.eigenvalues / info.eigenvalues(1);
  panels(3, :) = {'Eigenvalues', k + 1, [ratios, NaN(size(k))], NaN(numel(k), 2)};
  write_csv(folder, name, {'k', 'sbic_ppca', 'sbic_fa', 'bic_ppca', 'bic_fa', 'next_eigenvalue'}, ...
            [k, ours, ratios]);
  save_panels(folder, name, panels, 'k', 'scaled value', families);
end
