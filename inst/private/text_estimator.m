function text = text_estimator(result)
%TEXT_ESTIMATOR How the model behind a result was fitted, such as 'maximum likelihood'.
  names = struct('ml', 'maximum likelihood', 'uls', 'unweighted least squares', ...
                 'dwls', 'diagonally weighted least squares');
  text = names.ml;
  if isfield(result, 'estimator')  % which results of older releases lack
    text = names.(result.estimator);
  end
end
