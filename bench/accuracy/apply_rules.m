function [k, warned, doubted, rules, top] = apply_rules(X)
%APPLY_RULES Each rule's k for the rows X, or NaN where the rule refuses them.
%   WARNED and DOUBTED say whether PPCA_SBIC and FA_SBIC raised any warning but that of a Heywood
%   case, and whether they doubted their assumptions. TOP is the probability of PPCA_CHOOSE's k.
  state = warning('off', 'ppca_sbic:heywood');
  restore = onCleanup(@() warning(state));
  evalc('[k, choice] = ppca_choose(X);');
  top = max(choice.probability);
  [k(2), warned(1), doubted(1)] = attempt(@() ppca_sbic(X));
  [k(3), warned(2), doubted(2)] = attempt(@() fa_sbic(X));
  % Far more than any true k. It spares NEST a long climb to an answer that is wrong anyway.
  [k(4:8), published] = published_rules(X, 20);
  rules = [{'`ppca_choose`', '`ppca_sbic`', '`fa_sbic`'}, published];
end
