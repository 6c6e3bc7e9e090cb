function text = text_fit_test(result, uncorrected)
%TEXT_FIT_TEST The sentences on a test of fit that was made, for a model or an assessment.
%   UNCORRECTED says that it lacks the small-sample correction.
  figures = text_test(result.chisq, result.dfe, result.pvalue);
  if isfield(result, 'test') && strcmp(result.test, 'scaled')
    text = sprintf('Scaled test of fit: %s.', figures);
  else
    labels = {'Test', 'Uncorrected test'};
    text = sprintf('%s of fit: %s. It assumes normal rows; ''Test'', ''scaled'' does not.', ...
                   labels{1 + uncorrected}, figures);
  end
end
