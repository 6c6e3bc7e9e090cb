function [logZ, se] = ppca_evidence(X, k, varargin)
%PPCA_EVIDENCE Monte Carlo marginal likelihood of probabilistic PCA.
%   [LOGZ, SE] = PPCA_EVIDENCE(X, K)
%   [LOGZ, SE] = PPCA_EVIDENCE(X, K, NAME, VALUE, ...)
%
%   LOGZ is the log of the likelihood of X, averaged over draws from the prior of
%   the zero-mean model with K components: standard normal loadings, and a noise
%   variance that is exponential with mean 1. SE is its standard error.
%
%   This is the quantity that the singular BIC approximates. Draws from the prior
%   find the likelihood's peak only for a few columns of about unit scale; the
%   warning ppca_sbic:fewDraws says when they have not.
%
%   Options: Draws (7000), Seed (0), Frequency, Missing ('drop'), Names, Verbose.
%
%   Example:
%     X = ppca_dataset('holzinger');
%     X = X(1:40, 4:5) - mean(X(1:40, 4:5));
%     [logZ, se] = ppca_evidence(X, 1)
%
%   See also PPCA_SBIC, PPCA_LEARNING_COEFFICIENT.

  caller = 'ppca_evidence';
  check_count(caller, nargin, 2, Inf, 'X, k, ...');
  k = check_value(caller, k, 'k', 'whole', [0 flintmax]);
  [X, given] = input_named(caller, X, options_parse(caller, varargin));
  options = options_for_core(caller, X, given);
  [logZ, se] = call_core(caller, 'evidence', options, X, k);
end
