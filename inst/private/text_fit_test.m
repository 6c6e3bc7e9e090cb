function text = text_fit_test(result, uncorrected)
%TEXT_FIT_TEST The sentences on a test of fit that was made, for a model or an assessment.
%   UNCORRECTED says that it lacks the small-sample correction.
  figures = text_test(result.chisq, result.dfe, result.pvalue);
  if isfield(result, 'test') && strcmp(result.test, 'scaled')
    text = sprintf('Scaled test of fit: %s.', figures);
  else
    labels = {'Test', 'Uncorrected test'};
    correction = text_correction(result);
    if ~isempty(correction)
      words = {'with', 'without'};
      figures = sprintf('%s, %s %s', figures, words{1 + uncorrected}, correction);
    end
    % A matrix of covariances cannot give the scaled test.
    has_rows = ~(isfield(result, 'options') && isfield(result.options, 'Xtype')) || ...
               strcmp(result.options.Xtype, 'data');
    endings = {'', '; ''Test'', ''scaled'' does not'};
    text = sprintf('%s of fit: %s. It assumes normal rows%s.', labels{1 + uncorrected}, figures, ...
                   endings{1 + has_rows});
  end
end
