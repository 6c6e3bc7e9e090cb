function kinds = rejection_kinds()
%REJECTION_KINDS True models on which the tests of fit are measured.
%   Each row has a name, a function that draws rows, and the options of PPCA_FIT. All have 3 factors.
%   An option's value may be a function of the rows.
  ml = {'Noise', 'diagonal'};
  items = [ml, {'Ordinal', true}];
  [scaled, uls, dwls] = deal([ml, {'Test', 'scaled'}], {'Estimator', 'uls'}, {'Estimator', 'dwls'});
  weights = {'Weights', @(X) exp(0.6 * randn(size(X, 1), 1))};
  kinds = {
    'normal, 300 × 15',                     @() normal(300, 15),               ml
    'normal, 60 × 20',                      @() normal(60, 20),                ml
    'equal noise, 100 × 15',                @() normal(100, 15),               {}
    'one NaN, 60 × 20',                     @() one_gap(normal(60, 20)),       ml
    '10% missing, 100 × 15',                @() gaps(normal(100, 15), 0.1),    ml
    '30% missing, 300 × 15',                @() gaps(normal(300, 15), 0.3),    ml
    'a fixed sum, 60 × 20',                 @() centred(normal(60, 20)),       ml
    'heavy tails, 500 × 15 †',              @() heavy(normal(500, 15)),        ml
    'the same, scaled',                     @() heavy(normal(500, 15)),        scaled
    'the same, 10% missing',                @() gaps(heavy(normal(500, 15)), 0.1), scaled
    'heavy tails, 150 × 15, scaled',        @() heavy(normal(150, 15)),        scaled
    'weights, 500 × 15',                    @() normal(500, 15),               [ml, weights]
    'the same, 10% missing',                @() gaps(normal(500, 15), 0.1),    [ml, weights]
    '`uls`, 500 × 15',                      @() normal(500, 15),               uls
    '`uls`, heavy tails, 10% missing',      @() gaps(heavy(normal(500, 15)), 0.1), uls
    'five-point items, 500 × 15',           @() rated(normal(500, 15)),        items
    'the same, `dwls`',                     @() rated(normal(500, 15)),        dwls
    'the same, weights, 10% missing',       @() gaps(rated(normal(500, 15)), 0.1), [dwls, weights]
    'items beside continuous columns',      @() mixed(normal(500, 15)),        [ml, {'Ordinal', 'auto'}]
    'rare yes/no items, 1000 × 15',         @() normal(1000, 15) > 1.28,       items
    'the same, `dwls`',                     @() normal(1000, 15) > 1.28,       dwls
    'yes/no items cut from −1.5 to 1.5, 1000 × 15', @() normal(1000, 15) > linspace(-1.5, 1.5, 15), items
    'the same, `dwls`',                     @() normal(1000, 15) > linspace(-1.5, 1.5, 15), dwls
    'the same from −2.2 to 2.2',            @() normal(1000, 15) > linspace(-2.2, 2.2, 15), items
    'the same, `dwls`',                     @() normal(1000, 15) > linspace(-2.2, 2.2, 15), dwls
    'five-point items, 300 × 30, `dwls`',   @() rated(normal(300, 30)),        dwls
  };
end

function X = normal(n, p)
  X = randn(n, 3) * chol(0.7 * eye(3) + 0.3) * (0.7 * (mod(0:p - 1, 3) == (0:2).')) + sqrt(0.51) * randn(n, p);
end

function X = one_gap(X)
  X(2, 3) = NaN;
end

function X = gaps(X, share)
  X(rand(size(X)) < share) = NaN;
end

function X = centred(X)
  % Centring would take away one of three factors that load alike.
  X = X + randn(size(X, 1), 1) * linspace(-1, 1, size(X, 2));
  X = X - mean(X, 2);
end

function X = heavy(X)
  % A multivariate t with 6 degrees of freedom.
  X = X ./ sqrt(mean(randn(size(X, 1), 6) .^ 2, 2));
end

function X = rated(X)
  X = 1 + sum(X > reshape([-1.2 -0.3 0.5 1.4], 1, 1, []), 3);
end

function X = mixed(X)
  X(:, 1:8) = X(:, 1:8) > 0.5;
end
