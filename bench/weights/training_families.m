function families = training_families()
%TRAINING_FAMILIES The simulated problems to which the weights of PPCA_CHOOSE are fitted.
%   Each row has a name, a function that draws [X, k], and how many times the family counts. They
%   share no generator with PROBLEM_FAMILIES, on which the weights are judged.
  families = {
    'scales',                  @() inventory(randi(6), @independent, @(Z) Z)
    'rating scales',           @() inventory(randi(6), @independent, @rated)
    'floor effects',           @() inventory(randi(6), @independent, @floored)
    'yes or no',               @() inventory(randi(6), @independent, @(Z) Z > uniform(-1.4, 1.4, 1, size(Z, 2)))
    'shared wording',          @() inventory(randi(6), @paired, @rated_or_not)
    'many scales',             @() inventory(randi([10 30]), @independent, @rated_or_not)
    'Tucker, Koopman and Linn', @() inventory(randi(6), @minor, @rated_or_not)
    'the same, continuous',    @() inventory(randi(6), @minor, @(Z) Z)
    'Haslbeck and van Bork',   @haslbeck
    'Auerswald and Moshagen',  @auerswald
    'Bai and Ng',              @bai
    'sources',                 @() sources(tall(), randi([0 8]), @white)
    'sources in mixed units',  @() rescaled(@() sources(tall(), randi([0 8]), @white))
    'many sources',            @() rescaled(@() sources([pick([400 2000]), pick([80 200])], randi([10 30]), @white))
    'wide sources',            @() sources([randi([40 200]), pick([250 1000])], randi([0 8]), @white)
    'sources with heavy tails', @heavy_sources
    'smooth noise',            @() sources(tall(), randi([0 8]), @smooth)
    'sources over a continuum', @() sources(tall(), randi(8), @continuum)
    'faint sources',           @faint
    'strong sources',          @strong
    'spectra',                 @spectra
    'noise',                   @() deal(rated_or_not(randn(pick([30 60 120 500]), pick([4 6 9 15 25]))), 0)
    'sources in few columns',  @crowded
  };
  % Few others have weak factors that are true, beside one that dominates.
  families(:, 3) = num2cell(1 + 2 * strcmp(families(:, 1), 'Haslbeck and van Bork'));
end

function value = pick(values)
  value = values(randi(numel(values)));
end

function values = uniform(low, high, varargin)
  values = low + (high - low) * rand(varargin{:});
end

function X = rows_of(n, covariance)
  X = randn(n, size(covariance, 1)) * chol(covariance);
end

function common = simple_covariance(loadings, home, rho)
  common = (loadings * loadings.') .* (rho + (1 - rho) * (home == home.'));
end

% ---- Questionnaires ----

function [X, k] = inventory(k, errors, answer)
  home = repelem(1:k, randi([3 8]) + randi([0 2], 1, k) + (k < 3)).';
  p = numel(home);
  W = (home == 1:k) .* (uniform(0.5, 0.72) + uniform(-0.1, 0.1, p, 1)) + 0.12 / sqrt(k + 2) * randn(p, k);
  rho = uniform(0, 0.8) ^ 1.5 * (1 - 0.4 * (k > 6));
  common = W * (rho + (1 - rho) * eye(k)) * W.';
  sd = sqrt(max(1 - diag(common), 0.15));
  n = max(round(exp(uniform(log(150), log(4000)))), 5 * p);
  X = answer(rows_of(n, common + errors(p) .* (sd * sd.')) .* sign(rand(1, p) - 0.25));
end

function R = independent(p)
  R = eye(p);
end

function R = paired(p)
  R = eye(p);
  order = randperm(p);
  for i = 1:2:p / 4
    [R(order(i), order(i + 1)), R(order(i + 1), order(i))] = deal(uniform(0.1, 0.35));
  end
end

function R = minor(p)
  M = randn(p, 60) .* uniform(0.88, 0.98) .^ (0:59);
  M = M ./ sqrt(sum(M .^ 2, 2));
  share = uniform(0.1, 0.35);
  R = share * (M * M.') + (1 - share) * eye(p);
end

function X = cut(Z, thresholds)
  X = zeros(size(Z));
  for t = thresholds.'
    X = X + (Z > t.');
  end
end

function X = rated(Z)
  X = cut(Z, linspace(-1.5, 1.5, randi([3 6])).' + 0.35 * randn(1, size(Z, 2)));
end

function X = floored(Z)
  X = cut(Z, [0; 0.6; 1.2] + uniform(-0.2, 1, 1, size(Z, 2)));
end

function X = rated_or_not(X)
  if rand() < 0.5
    X = rated(X);
  end
end

% ---- Published designs ----

function [X, k] = haslbeck()
  % Haslbeck and van Bork (2024), Psychological Methods 29, 48-64.
  k = pick([1 2 4 6]);
  home = repelem(1:k, pick([3 6 12])).';
  common = simple_covariance(uniform(0.3, 1, size(home)), home, pick([0 0.4 0.8]));
  X = rows_of(round(pick(exp(linspace(log(100), log(5000), 12)))), common + eye(numel(home)));
end

function [X, k] = auerswald()
  % Auerswald and Moshagen (2019), Psychological Methods 24, 468-491.
  k = pick([1 3 5]);
  home = repelem(1:k, pick([4 8 12])).';
  R = simple_covariance(pick([0.35 0.5 0.65]) + uniform(0, 0.15, size(home)), home, pick([0 0.25 0.5 0.75]));
  R(1:numel(home) + 1:end) = 1;
  X = rows_of(pick([100 200 500 1000]), R);
end

function [X, k] = bai()
  % Bai and Ng (2002), Econometrica 70, 191-221: panels whose errors may be serial, or shared by
  % neighbours.
  [n, p, k] = deal(pick([60 100 200]), pick([40 100 200]), pick([1 3 5]));
  E = filter(1, [1, -pick([0 0.5])], randn(n, p));
  E = conv2(E, [0 1 0] + pick([0 0.1]) * [1 0 1], 'same');
  X = randn(n, k) * randn(k, p) + sqrt(k) * E;
end

% ---- Signals ----

function shape = tall()
  p = round(exp(uniform(log(14), log(160))));
  shape = [round(p * exp(uniform(log(3), log(min(300, 12000 / p))))), p];
end

function S = signals(n, p, variances)
  [directions, ~] = qr(randn(p, numel(variances)), 0);
  S = (randn(n, numel(variances)) .* sqrt(variances)) * directions.';
end

function [X, k] = sources(shape, k, noise)
  % The weakest stands a few times above what the noise could hide, or imitate.
  [n, p, k] = deal(shape(1), shape(2), min(k, floor(shape(2) / 4)));
  [E, imitated] = noise(n, p);
  weakest = max(uniform(2, 5) * sqrt(p / n), uniform(0, 0.02) * p) + imitated;
  X = signals(n, p, weakest * 30 .^ (rand(1, k) .* (1:k > 1))) + E;
end

function [E, imitated] = white(n, p)
  [E, imitated] = deal(randn(n, p), 0);
end

function [E, imitated] = smooth(n, p)
  a = uniform(0.04, 0.25);
  [E, imitated] = deal(filter(1, [1, -a], randn(n, p), [], 2), 4 * a);
end

function [E, imitated] = continuum(n, p)
  variances = uniform(0.5, 3) ./ (1:p) .^ uniform(0.5, 1.2);
  [E, imitated] = deal(randn(n, p) + signals(n, p, variances), uniform(3, 10) * variances(1));
end

function [X, k] = rescaled(draw)
  [X, k] = draw();
  X = X .* exp(0.5 * randn(1, size(X, 2)));
end

function [X, k] = heavy_sources()
  [X, k] = sources(tall(), randi([0 8]), @white);
  X = X ./ sqrt(mean(randn(size(X, 1), randi([3 8])) .^ 2, 2));
end

function [X, k] = faint()
  p = randi([15 60]);
  [n, k] = deal(round(p * uniform(2, 8)), randi(floor(p / 5)));
  X = signals(n, p, uniform(3, 5) * sqrt(p / n) * uniform(0.9, 1.1, 1, k)) + randn(n, p);
end

function [X, k] = strong()
  shape = tall();
  k = randi(min(10, floor(shape(2) / 4)));
  X = signals(shape(1), shape(2), 10 .^ uniform(1, 6, 1, k)) + randn(shape);
end

function [X, k] = crowded()
  % Strong sources, none of which stands out among the correlations.
  k = round(exp(uniform(log(4), log(80))));
  p = round(k * uniform(2.5, 6));
  n = round(p * uniform(2, 8));
  noises = {@white, @smooth, @continuum};
  X = randn(n, k) * randn(k, p) + 10 ^ uniform(-1, 0) * sqrt(k) / 3 * feval(noises{randi(3)}, n, p);
end

function [X, k] = spectra()
  % Mixtures of compounds with a few peaks each, under noise that is smooth over a few channels.
  [n, p, k] = deal(randi([20 150]), randi([100 500]), randi(6));
  pure = zeros(k, p);
  for peak = 1:4
    pure = pure + rand(k, 1) .* exp(-((1:p) / p - rand(k, 1)) .^ 2 ./ uniform(0.02, 0.1, k, 1) .^ 2);
  end
  X = rand(n, k) * pure + 10 ^ uniform(-3, -1.5) * filter(1, [1, -uniform(0, 0.7)], randn(n, p), [], 2);
end
