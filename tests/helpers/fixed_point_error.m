function worst = fixed_point_error(scores, loglik, penalty, prior)
%FIXED_POINT_ERROR How far each log L(i) is from the log mean of P(i, j) under weights prior .* L.
%   PENALTY(i, j) is log-likelihood minus log P(i, j), and NaN unless model j lies in model i.
  worst = 0;
  log_sum = @(x) max(x) + log(sum(exp(x - max(x))));
  for i = 1:numel(scores)
    j = find(~isnan(penalty(i, :)));
    weights = scores(j) + log(prior(j));
    expected = loglik(i) + log_sum(weights(:) - penalty(i, j).') - log_sum(weights);
    worst = max(worst, abs(expected - scores(i)) / max(1, abs(scores(i))));
    assert(isfinite(scores(i)));
  end
end
