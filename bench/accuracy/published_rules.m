function [k, rules] = published_rules(X, most, varargin)
%PUBLISHED_RULES The k of five published rules, up to MOST, or NaN where one refuses X.
%   They take no missing values, so they get the columns' means. The options are PPCA_COMPARE's.
  rules = {'parallel', 'EKC', 'MAP', 'NEST', 'Onatski'};
  gaps = isnan(X);
  X(gaps) = 0;
  X = X + gaps .* (sum(X, 1) ./ max(sum(~gaps, 1), 1));
  k = cellfun(@(method) attempt(@() compared(X, method, most, varargin)), lower(rules));
end

function k = compared(X, method, most, options)
  result = ppca_compare(X, 'Methods', method, 'MaxComponents', most, options{:});
  k = result.k.(method);
end
