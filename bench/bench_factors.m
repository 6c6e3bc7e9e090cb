function bench_factors(~)
%BENCH_FACTORS Factor analysis against R's factanal and psych.
  tests = fullfile(fileparts(which('ppca_sbic')), 'tests');
  S = dlmread(fullfile(tests, 'data', 'spi_cov.csv'), ',', 1, 0);
  known = dlmread(fullfile(tests, 'reference', 'fa_spi_cov.csv'), ',', 2, 0);
  spi = {S, 'Xtype', 'covariance', 'Nobs', 4000};
  diagonal = [spi, {'Noise', 'diagonal', 'MaxComponents', 45, 'Delta', 0.005, 'Prune', false}];
  peer = run_peer('peer_r.R', S, 'factanal 4000 1 119');
  report_row();

  [seconds, info] = timed(@ppca_sbic, diagonal{:}, 'Starts', 1);
  assert(all(info.converged));
  report_row('spi, k <= 45, one start', seconds, 'factanal, k = 1..45', sum(peer(1:45)), 1 / 5);
  fprintf('  at the best known optimum: %d of 45 (factanal: %d)\n', ...
          sum([info.loglik(2:end), known(:, 2)] >= known(:, 3) - 0.01));

  [seconds, info] = timed(@ppca_sbic, diagonal{:});
  hits = nnz(info.loglik(2:end) >= known(:, 3) - 0.01);
  assert(hits >= 0.9 * 45);
  report_row('spi, k <= 45, default search', seconds, 'factanal, k = 1..45', sum(peer(1:45)), 2);
  fprintf('  at the best known optimum: %d of 45\n', hits);

  [seconds, info] = timed(@fa_sbic, spi{:});
  assert(info.noise == 2 && info.loglik(info.k + 1, 2) >= known(info.k, 3) - 0.01);
  report_row(sprintf('fa_sbic, spi (k = %d)', info.k), seconds, 'factanal, k = 1..119', ...
             sum(peer(1:119)), 1 / 3);

  X = clear_data(5000, 500, 10, linspace(1, 3, 500));
  [seconds, info] = timed(@fa_sbic, X);
  peer = run_peer('peer_r.R', cov(X), 'factanal 5000 10 10');
  assert([info.k, info.noise], [10 2]);
  assert(~(info.loglik(11, 2) < info.loglik(end, 1) - 2500 * peer(2) - 0.01));
  report_row('fa_sbic, 5000 x 500, 10 factors', seconds, 'one minute', 60, 1);
  report_row('', seconds, 'factanal, k = 10 alone', peer(1));

  X = ppca_dataset('bfi');
  [seconds, info] = timed(@fa_sbic, X);
  peer = run_peer('peer_r.R', X, 'parallel');
  assert(info.k, 11);
  report_row('fa_sbic, bfi with its gaps', seconds, 'psych::fa.parallel', peer(1));
end

function [seconds, info] = timed(f, varargin)
  start = tic();
  [~, ~, info] = f(varargin{:});
  seconds = toc(start);
end
