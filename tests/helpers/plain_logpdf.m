function logp = plain_logpdf(model, X)
%PLAIN_LOGPDF The log density of each row's observed cells, from the whole covariance matrix.
  sigma = model.W * model.Phi * model.W.' + diag(model.psi);
  logp = zeros(size(X, 1), 1);
  for i = 1:size(X, 1)
    seen = model.columns(~isnan(X(i, model.columns)));
    if ~isempty(seen)
      root = chol(sigma(seen, seen));
      white = ((X(i, seen) - model.mu(seen)) ./ model.scale(seen)) / root;
      logp(i) = -(numel(seen) * log(2 * pi) + white * white.') / 2 - sum(log(diag(root))) - ...
                sum(log(model.scale(seen)));
    end
  end
end
