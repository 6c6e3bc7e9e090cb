function result = ppca_assess(model, X, varargin)
%PPCA_ASSESS How well a model fits, and whether the data suit factoring.
%   RESULT = PPCA_ASSESS(MODEL, X)
%   RESULT = PPCA_ASSESS(MODEL, C, 'Xtype', 'covariance', 'Nobs', N)
%   RESULT = PPCA_ASSESS(..., NAME, VALUE, ...)
%
%   X is rows, a table, or moments from PPCA_MOMENTS. It is read, and prepared, as
%   the model's own data were; 'Frequency', 'Weights', 'Missing', 'Names' and
%   'Verbose' are as for PPCA_SBIC, and 'Test' as for PPCA_FIT. Rows other than the
%   model's own are recognised. They test its parameters as well as its structure,
%   on more degrees of freedom, with allowance for the error of its estimates.
%   That test is too lenient if many of the rows were among the model's own.
%
%   RESULT has these fields. What does not apply is NaN, and note says why.
%     chisq, dfe, pvalue
%                  The test. For maximum likelihood on the model's own continuous
%                  rows, it lacks the small-sample correction of MODEL.CHISQ.
%     estimator, test, new_rows
%                  Which test that is.
%     rmsea, rmsea_ci, cfi, tli, srmr
%                  As lavaan has them with likelihood = "wishart"; robust after a
%                  scaled test, and for items of the latent variables. The interval
%                  is one of 90%.
%     alpha, omega_total, omega_hierarchical
%                  The reliability of the sum of all standardised columns, with
%                  reversed ones flipped, as psych's omega has it.
%     scale_omega  For each factor, that of the columns that load most on it.
%     determinacy  The correlation of each factor with its regression score.
%     residuals    p x p: observed less fitted correlations.
%     kmo, msa     Kaiser's sampling adequacy, overall and for each column.
%     sphericity, sphericity_df, sphericity_p
%                  Bartlett's test that the columns are uncorrelated.
%     k, n, p, columns, names, note
%   With missing values, the observed correlations are the saturated model's. Wide
%   data have no likelihood to test, and over 5000 columns no residuals either.
%
%   Example:
%     [X, names] = ppca_dataset('holzinger');
%     model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Names', names);
%     ppca_summary(ppca_assess(model, X))
%
%   See also PPCA_FIT, PPCA_BOOTSTRAP, PPCA_SUMMARY, PPCA_PLOT.

  caller = 'ppca_assess';
  check_count(caller, nargin, 2, Inf, 'model, X, ...');
  given = options_parse(caller, varargin);
  [X, options] = options_of_model(caller, model, X, given);
  result = call_core(caller, 'assess', options, model, X);
  if result.new_rows && isfield(options, 'Weights') && ~isfield(given, 'Weights')
    % The model's weights belong to its own rows, however many the new ones are.
    options = rmfield(options, 'Weights');
    result = call_core(caller, 'assess', options, model, X);
  end
  result.options = rmfield(options, setdiff(fieldnames(options), {'Weights'}));
  result.noise = model.noise;
  result.names = input_names(options);
end

%!demo
%! [X, names] = ppca_dataset('bfi');
%! result = ppca_assess(ppca_fit(X, 5, 'Noise', 'diagonal', 'Names', names), X);
%! ppca_summary(result)
%! ppca_plot(result);
