function [k, scores, info] = fa_sbic(X, varargin)
%FA_SBIC Choose the number of factors, and between factor analysis and PPCA.
%   K = FA_SBIC(X)
%   [K, SCORES, INFO] = FA_SBIC(X, NAME, VALUE, ...)
%
%   The same as PPCA_SBIC with 'Noise', {'isotropic', 'diagonal'}: one singular
%   BIC over probabilistic PCA (column 1 of SCORES) and factor analysis (column
%   2). Factor analysis gives each column its own noise variance, so it does not
%   depend on the columns' units, and there is no need to standardise.
%
%   It still assumes independent normal rows, and counts every factor that it can
%   detect, however small. On questionnaires and other real data PPCA_CHOOSE comes
%   closer to the number that people agree on.
%
%   The options and results are those of PPCA_SBIC, such as 'Weights' for sampling
%   weights. INFO.NOISE is the winning column. Models that cannot win are not
%   fitted, and have the score NaN; pass 'Prune', false to get them all.
%
%   Example:
%     [X, names] = ppca_dataset('holzinger');
%     [k, scores, info] = fa_sbic(X);
%     model = ppca_fit(X, info, 'Rotate', 'oblimin');
%     ppca_summary(model, 'Names', names)
%
%   See also PPCA_SBIC, PPCA_CHOOSE, PPCA_FIT, PPCA_SUMMARY, PPCA_PLOT.

  check_count('fa_sbic', nargin, 1, Inf, 'X, ...');
  options = options_parse('fa_sbic', varargin);
  if ~isfield(options, 'Noise')
    options.Noise = {'isotropic', 'diagonal'};
  end
  [k, scores, info] = result_select('fa_sbic', X, options);
end

%!demo
%! [~, ~, info] = fa_sbic(ppca_dataset('holzinger'));
%! ppca_summary(info)
%! ppca_plot(info);
