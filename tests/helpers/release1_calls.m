function calls = release1_calls()
%RELEASE1_CALLS Calls of every function of release 1.0.0, each with the number of results to take.
%   tests/data/release1.mat holds what that release made of them, by RECORD_CALL. Only append.
  H = ppca_dataset('holzinger');
  W = ppca_dataset('wine');
  bfi = ppca_dataset('bfi');
  G = bfi(1:400, 1:10);
  wide = test_data('wine_wide');
  [spi, as_spi] = test_data('spi_cov');
  total = [H, H(:, 1) + H(:, 5)];
  counts = mod(1:301, 3)';
  % 240 columns with three factors, made without a random generator.
  large = cos((1:900)' .^ 1.5 * (1:240) .^ 0.7) .* linspace(1, 2, 240) + ...
          sin((1:900)' .^ 1.3 * (1:3)) * cos((1:3)' * (1:240) .^ 1.2);
  model = @(X, varargin) ppca_fit(X, 3, 'Noise', 'diagonal', varargin{:});
  calls = {
    3, @() ppca_sbic(W)
    3, @() ppca_sbic(H)
    3, @() ppca_sbic(wide)
    3, @() ppca_sbic(G)
    3, @() ppca_sbic(total)
    3, @() ppca_sbic(total(:, end:-1:1), 'R', 'd')
    3, @() ppca_sbic(W - mean(W, 2))
    3, @() ppca_sbic(single(W), 'C', false, 'Ma', 5, 'Pri', 1:6)
    3, @() ppca_sbic(sparse([H, ones(301, 1)]), 'Stan', true, 'F', counts)
    3, @() ppca_sbic(eig(cov(W)), 'X', 'e', 'Nob', 21)
    3, @() ppca_sbic(H(:, 1:2) * W(1:2, :))
    3, @() ppca_sbic(H, 'Noise', {'i', [1 1 1 2 2 2 3 3 3], 'd'}, 'Prune', false, 'D', 0.005)
    3, @() fa_sbic(H)
    3, @() fa_sbic(G)
    3, @() fa_sbic(G, 'Mi', 'd')
    3, @() fa_sbic(ppca_moments(H))
    3, @() fa_sbic(total, 'RankDeficient', 'drop')
    2, @() ppca_fit(W)
    2, @() ppca_fit(wide, 3)
    2, @() ppca_fit(total, 3)
    2, @() ppca_fit(G, 2, 'Noise', 'diagonal', 'Ro', 'v')
    1, @() ppca_fit(G, 2)
    1, @() ppca_fit(large, 3)
    1, @() model(large)
    2, @() model(large)
    1, @() model(spi, as_spi{:}, 'Starts', 1)
    1, @() model(H, 'Ro', 'p')
    1, @() model(H, 'Rotate', 'q')
    1, @() model(H, 'Rotate', 'o', 'Standardize', true)
    1, @() ppca_transform(model(H), H(1:20, :), 'M', 'b')
    1, @() ppca_transform(ppca_fit(G, 2), G(1:80, :))
    2, @() ppca_reconstruct(model(H), H(1:9, :) + 0 ./ ~eye(9))
    1, @() ppca_logpdf(model(H), H(1:20, :))
    1, @() ppca_moments(H(1:100, :), ppca_moments(H(101:end, :)))
    1, @() ppca_compare(W, 'Se', 3, 'Ru', 20)
    1, @() ppca_compare(H, 'Me', {'m', 'pe', 'g', 'ng'}, 'Sh', 1, 'Pre', 2)
    1, @() ppca_simulate([5 3 1 1 1], 40, 'R', 30, 'Se', 2)
    1, @() ppca_simulate([5 3 1 1 1], 40, 'Runs', 30, 'Methods', {'sbic', 'minka', 'ng1'})
    2, @() ppca_evidence(H(:, 1:2), 1, 'D', 500)
    2, @() sbic_solve([-10 -8], [1 NaN; 1.5 2], 50)
    1, @() ppca_learning_coefficient(9, 3, 0:3)
    1, @() fa_sbic(total)
    1, @() fa_sbic(wide)
    1, @() ppca_sbic(G, 'Missing', 'error')
    1, @() ppca_sbic([1 2; Inf 3; 4 4])
    1, @() ppca_sbic(ones(5, 2))
    1, @() ppca_sbic({1})
    1, @() ppca_sbic([1 2; 2 1], 'Xtype', 'covariance', 'Nobs', 9)
    1, @() ppca_sbic(H, 'Nothing', 1)
    1, @() ppca_fit(H, 9)
    1, @() ppca_logpdf(ppca_fit(H, 2), W)
    1, @() ppca_transform(H)
  };
end
