function check_paper_selections(name, by_sbic, by_bic)
%CHECK_PAPER_SELECTIONS Compare with the paper's real-data figure. A winner is [k, noise column].
  X = test_data(name);
  for delta = [1e-6, 0.005]
    info = selection_of(@fa_sbic, X, 'Delta', delta);
    [row, column] = find(info.bic == max(info.bic(:)));
    assert([info.k, info.noise; row - 1, column], [by_sbic; by_bic]);
  end
  info = selection_of(@fa_sbic, X, 'Delta', 0.005, 'Prune', false);
  scaled = @(x) (x - min(x(:))) / (max(x(:)) - min(x(:)));
  expected = reference(['paper_' name]);
  gap = max(abs([scaled(info.scores), scaled(info.bic)] - expected(:, 2:5)));
  assert(gap <= [0.001, 0.035, 0.001, 0.035]);
end
