function weights = fit_weights(problems)
%FIT_WEIGHTS The weights under which the known k of some problems are most probable.
%   Each element of PROBLEMS has the TERMS of a choice, the CREDIT that each k earns, and a WEIGHT.
%   With P the softmax of TERMS * weights, this maximises the sum of WEIGHT * log(P' * CREDIT + 0.001).
%   The 0.001 keeps a wrong label from ruling the fit.
  terms = vertcat(problems.terms);
  credit = vertcat(problems.credit);
  owner = repelem(1:numel(problems), arrayfun(@(one) numel(one.credit), problems(:).')).';
  options = optimset('GradObj', 'on', 'TolFun', 1e-10, 'TolX', 1e-8, 'MaxIter', 1000);
  weights = fminunc(@(w) loss(w, terms, credit, owner, [problems.weight].'), ...
                    zeros(size(terms, 2), 1), options);
end

function [value, gradient] = loss(w, terms, credit, owner, weight)
  ridge = 1e-4;
  score = terms * w;
  top = accumarray(owner, score, [], @max);
  P = exp(score - top(owner));
  total = accumarray(owner, P);
  P = P ./ total(owner);
  hit = accumarray(owner, P .* credit);
  value = ridge * (w.' * w) - weight.' * log(hit + 0.001);
  pull = weight ./ (hit + 0.001);
  gradient = 2 * ridge * w - terms.' * (P .* (credit - hit(owner)) .* pull(owner));
end
