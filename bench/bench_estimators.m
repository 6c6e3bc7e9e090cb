function bench_estimators(~)
%BENCH_ESTIMATORS 'dwls' with its scaled test, against lavaan's WLSMV and on many items.
  X = ppca_dataset('bfi');
  X = X(~any(isnan(X), 2), :);
  peer = run_peer('wlsmv_peer.R', X, '5');
  report_row();
  model = tested_fit(X, 5);
  report_row('dwls and its test, bfi', median_times(9, @() tested_fit(X, 5)), 'lavaan efa, WLSMV', ...
             peer(1), 1 / 20);
  if ~isnan(peer(1))
    difference = max(abs(model.uniqueness - peer(3:end).'));
    fprintf('  chi-square %.1f against %.1f; the uniquenesses differ by at most %.2g\n', ...
            model.chisq, peer(2), difference);
    assert(abs(model.chisq / peer(2) - 1) < 0.05 && difference < 0.005);
  end

  X = clear_items(20000, 300, 10);
  start = tic();
  model = tested_fit(X, 10);
  seconds = toc(start);
  assert(abs(mean(model.uniqueness) - 0.51) < 0.01);
  fprintf('dwls and its test, 20000 x 300 items, 10 factors: %.3g seconds %s\n', seconds, ...
          verdict(seconds, 60));
end

function model = tested_fit(X, k)
  model = ppca_fit(X, k, 'Estimator', 'dwls');
  assert(model.converged && strcmp(model.test, 'scaled') && isfinite(model.chisq));
end
