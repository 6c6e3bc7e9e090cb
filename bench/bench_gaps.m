function bench_gaps(~)
%BENCH_GAPS Fits with missing values. The unit is eig(X' * X) of complete data of 3000 x 800.
  report_row();
  complete = clear_data(3000, 800, 5, 1);
  X = gaps(complete, 0.1);
  many = gaps(clear_data(2000, 200, 5, 1), 0.1);
  thin = gaps(clear_data(1000, 50, 5, 1), 0.8);
  times = median_times(3, @() bare_eigenvalues(complete), @() check_fit(ppca_fit(X, 5)), ...
                       @() check_fit(ppca_fit(X, 5, 'Check', false)), ...
                       @() assert(ppca_sbic(many), 5), @() assert(ppca_sbic(thin), 5));
  works = {'PPCA, 3000 x 800, 10% missing', 6; '  without the test of fit', 6
           'ppca_sbic, 2000 x 200, 10% missing', 15; 'ppca_sbic, 1000 x 50, 80% missing', 15};
  for i = 1:4
    report_row(works{i, 1}, times(i + 1), 'one unit', times(1), works{i, 2});
  end

  [small, large] = deal(gaps(clear_data(200, 1e4, 5, 1), 0.1), gaps(clear_data(200, 1e5, 5, 1), 0.1));
  works = {'PPCA', @(X) check_fit(ppca_fit(X, 5))
           'factors', @(X) check_fit(ppca_fit(X, 5, 'Noise', 'diagonal'))
           'ppca_sbic', @(X) assert(ppca_sbic(X), 5)};
  for i = 1:3
    times = median_times(1 + 2 * (i == 1), @() works{i, 2}(large), @() works{i, 2}(small));
    report_row([works{i, 1} ', 200 x 1e5, 10% missing'], times(1), 'a tenth of the columns', times(2), 12);
  end

  folder = fullfile(fileparts(mfilename('fullpath')), '..', 'tests', 'data');
  X = dlmread(fullfile(folder, 'metabolite.csv'), ',', 1, 0);
  complete = dlmread(fullfile(folder, 'metabolite_complete.csv'), ',', 1, 0);
  [three, five] = deal(ppca_fit(X, 3), ppca_fit(X, 5));
  assert(all([three.loglik, five.loglik] >= [3948.557, 5358.868]));
  [~, filled] = ppca_reconstruct(five, X);
  missing = isnan(X);
  share = sum((filled(missing) - complete(missing)) .^ 2) / sum(complete(missing) .^ 2);
  fprintf('Metabolites: log-likelihoods %.3f and %.3f, squared error of the filled cells %.4f %s\n', ...
          three.loglik, five.loglik, share, verdict(share, 0.09));
end

function X = gaps(X, share)
  rand('state', 1);
  X(rand(size(X)) < share) = NaN;
end

function check_fit(model)
  % The data have unit noise.
  assert(model.converged && abs(mean(model.psi) - 1) < 0.05);
end
