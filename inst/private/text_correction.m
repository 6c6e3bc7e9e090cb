function text = text_correction(result)
%TEXT_CORRECTION The small-sample correction in the normal test of a model, by name, or '' if it has none.
%   Bartlett gave one for the likelihood ratio with equal noise, and with a variance for each column.
  text = '';
  is_ml = ~isfield(result, 'estimator') || strcmp(result.estimator, 'ml');
  if is_ml && any(strcmp(result.noise, {'isotropic', 'diagonal'}))
    text = 'Bartlett''s small-sample correction';
  end
end
