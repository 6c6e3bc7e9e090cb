function [calls, data] = release2_calls()
%RELEASE2_CALLS Calls of all that release 1.1.0 added, each with the number of results to take.
%   tests/data/release2.mat holds what that release made of them, by RECORD_CALL. Only append.
%   DATA has the inputs, by name.
  [H, names] = ppca_dataset('holzinger');
  bfi = ppca_dataset('bfi');
  G = bfi(1:600, 1:15);
  wide = test_data('wine_wide');
  [spi, as_spi] = test_data('spi_cov');
  total = [H(:, 1) + H(:, 5), H];
  centred = H - mean(H, 2);
  series = filter(1, [1 -0.7], H(mod(97 * (1:301), 301) + 1, :));
  spoilt = H .* (1 + 3 * (mod(1:301, 25)' == 0));
  spoilt(7, 2) = 999;
  gaps = @(X) X + 0 ./ (mod(reshape(1:numel(X), size(X)), 53) > 0);
  holed = gaps(centred);
  counts = mod(1:301, 3)';
  choice = @(varargin) nthargout(2, @ppca_choose, varargin{:});
  factors = @(X, varargin) ppca_fit(X, 3, 'Noise', 'diagonal', varargin{:});
  data = struct('H', H, 'G', G, 'total', total, 'centred', centred, 'series', series, ...
                'spoilt', spoilt, 'gaps', gaps);
  calls = {
    2, @() ppca_choose(H, 'Names', names)
    2, @() ppca_choose(G)
    2, @() ppca_choose(total)
    2, @() ppca_choose(centred)
    2, @() ppca_choose(series)
    2, @() ppca_choose(spoilt)
    2, @() ppca_choose(gaps(H))
    2, @() ppca_choose([(1:602)', [H; H]])
    2, @() ppca_choose(wide)
    2, @() ppca_choose(H, 'Max', 2, 'Rob', false, 'Se', false, 'Or', false)
    2, @() ppca_choose(ppca_moments(H))
    1, @() ppca_choose(spi, as_spi{:})
    1, @() ppca_fit(H, choice(H), 'Rotate', 'geomin')
    1, @() ppca_fit(G, choice(G), 'Rotate', 'oblimin')
    1, @() ppca_fit(total, choice(total))
    1, @() ppca_fit(series, choice(series))
    1, @() ppca_fit(spoilt, choice(spoilt))
    3, @() fa_sbic(G, 'Ordinal', true, 'MaxComponents', 5)
    3, @() fa_sbic(series, 'Serial', true)
    3, @() fa_sbic(spoilt, 'Robust', true)
    3, @() fa_sbic(total, 'RankDeficient', 'derived')
    3, @() fa_sbic(centred)
    3, @() ppca_sbic(gaps(total), 'Check', false)
    1, @() factors(centred)
    1, @() factors(centred, 'Standardize', true)
    1, @() factors(gaps(centred))
    1, @() factors(gaps(total), 'RankDeficient', 'derived')
    1, @() factors(G, 'Ordinal', 1:15)
    1, @() factors(series, 'Serial', true)
    1, @() factors(spoilt, 'Robust', 'auto')
    1, @() factors(H, 'Columns', names(2:9), 'Names', names)
    1, @() factors(H, 'Frequency', counts)
    1, @() factors(wide)
    1, @() ppca_fit(gaps(wide), 2)
    1, @() ppca_transform(factors(G, 'Ordinal', true), G(1:30, :))
    2, @() ppca_reconstruct(factors(centred), holed(1:60, :))
    1, @() ppca_logpdf(factors(spoilt, 'Robust', true), spoilt(1:30, :))
    1, @() ppca_rotate(factors(H), 'equamax')
    1, @() ppca_rotate(factors(H), 'bifactor')
    1, @() ppca_rotate(factors(H), 'target', 'Target', 0 ./ ~repelem(eye(3), 3, 1))
    1, @() ppca_assess(factors(H), H)
    1, @() ppca_assess(factors(gaps(H)), gaps(H))
    1, @() ppca_assess(factors(centred), centred)
    1, @() ppca_assess(factors(G, 'Ordinal', true), G)
    1, @() ppca_assess(factors(series, 'Serial', true), series)
    1, @() ppca_bootstrap(H, factors(H, 'Rotate', 'oblimin'), 'Runs', 30, 'Seed', 1)
    1, @() ppca_bootstrap(series, factors(series, 'Serial', true, 'Rotate', 'varimax'), 'Runs', 10)
    2, @() ppca_polychoric(G(:, 1:5))
    1, @() ppca_compare(H, 'Methods', {'choose', 'ekc', 'map', 'nest', 'onatski'}, 'Runs', 30)
    1, @() ppca_choose([3 2 1], 'Xtype', 'eigenvalues', 'Nobs', 9)
    1, @() ppca_choose(G, 'Missing', 'error')
    1, @() ppca_choose(ones(9, 3))
    1, @() ppca_choose(ppca_moments(H), 'Robust', true)
    1, @() fa_sbic(G, 'Serial', true, 'Ordinal', true)
    1, @() factors(H, 'Columns', 1:10)
    1, @() ppca_logpdf(factors(G, 'Ordinal', true), G)
    1, @() ppca_assess(factors(H), G)
    1, @() ppca_bootstrap(ppca_moments(H), factors(H))
  };
end
