function bench_choose(~)
%BENCH_CHOOSE The whole call of ppca_choose, against a bare eigendecomposition and R's psych.
  report_row();
  peers = {'eig(X'' * X)', 'eig(X * X'')'};
  for shape = [1e6 20; 5000 500; 200 20000].'
    X = clear_data(shape(1), shape(2), 5, 1);
    assert(ppca_choose(X), 5);
    times = median_times(7, @() ppca_choose(X), @() bare_eigenvalues(X));
    report_row(sprintf('ppca_choose, %d x %d', shape), times(1), peers{1 + (shape(1) < shape(2))}, ...
               times(2), 10);
  end

  bench_untidy();

  X = ppca_dataset('bfi');
  assert(ppca_choose(X), 5);
  peer = run_peer('peer_r.R', X, 'parallel');
  report_row('ppca_choose, bfi', median_times(9, @() ppca_choose(X)), 'psych::fa.parallel', ...
             peer(1), 1 / 20);
end

function bench_untidy()
  rand('state', 1);
  X = clear_data(1e6, 20, 5, 1);
  holed = X;
  holed(rand(size(X)) < 0.05) = NaN;
  time_row('1e6 x 20, 5% missing', @() assert(ppca_choose(holed), 5), X, 20);

  X = filter(1, [1 -0.7], clear_data(1e5, 128, 5, 1) ./ sqrt(mean(randn(1e5, 4) .^ 2, 2)));
  time_row('1e5 x 128, serial, heavy tails', @() assert(ppca_choose(X), 5), X, 6);

  X = filter(1, [1 -0.7], clear_data(600, 6e4, 20, 1));
  time_row('600 x 6e4, serial, 20 factors', @() assert(ppca_choose(X), 20), X, 8);
  [~, info] = ppca_choose(X);
  time_row('ppca_fit(X, info) on that', @() ppca_fit(X, info), X, 10);
end

function time_row(work, call, X, target)
  peers = {'eig(X'' * X)', 'eig(X * X'')'};
  times = median_times(3, call, @() bare_eigenvalues(X));
  report_row(work, times(1), peers{1 + (size(X, 1) < size(X, 2))}, times(2), target);
end
