function paper_evidence(folder)
%PAPER_EVIDENCE The marginal likelihood of one component in two columns falls as -lambda log n.
%   The log of a mean over the paper's 7000 draws is biased downwards, the more so as n grows. The
%   figure uses 50000, and the slopes are printed for both.
  [samples, draws] = deal(500, [50000, 7000]);
  theirs = published('evidence');
  n = theirs(:, 1);
  ours = zeros(numel(n), 2, 2);
  fprintf('\nMarginal likelihood, %d samples a point:', samples);
  [state, generator] = deal(warning('off', 'ppca_sbic:fewDraws'), randn('state'));
  randn('state', 1);
  for at = 1:2 * numel(n)
    [i, truth] = ind2sub([numel(n), 2], at);
    for sample = 1:samples
      X = randn(n(i), 2) .* sqrt([truth, 1]);
      evidence = arrayfun(@(count) ppca_evidence(X, 1, 'Draws', count, 'Seed', at * samples + sample), ...
                          draws);
      ours(i, truth, :) = ours(i, truth, :) + reshape(evidence - loglik_at_truth(X), 1, 1, 2) / samples;
    end
    show_progress(at, 2 * numel(n));
  end
  warning(state);
  randn('state', generator);

  lines = [log(n), ones(size(n))] \ [ours(:, :), theirs(:, 2:3)];
  fprintf('  True rank %d: slope %.2f (%.2f with 7000 draws); published %.2f, theory %.2f.\n', ...
          [0:1; reshape(lines(1, :), 2, 3).'; -ppca_learning_coefficient(2, 1, 0:1)]);
  write_csv(folder, 'evidence', {'n', 'true_rank_0', 'true_rank_1'}, [n, ours(:, :, 1)]);
  save_panels(folder, 'evidence', {'True rank 0', log(n), ours(:, 1), theirs(:, 2)
                                   'True rank 1', log(n), ours(:, 2), theirs(:, 3)}, ...
              'log n', 'log evidence ratio', {'k = 1'});
end

function loglik = loglik_at_truth(X)
  % The maximum less its known mean excess over the truth. This has the same mean as the value at
  % the truth itself, and cancels most of the sample's noise in the evidence.
  n = size(X, 1);
  excess = -n / 2 * (psi(n / 2) + psi((n - 1) / 2) + 2 * log(2 / n));
  loglik = -n / 2 * (2 * log(2 * pi) + 2 + log(det(X.' * X / n))) - excess;
end
