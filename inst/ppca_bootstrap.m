function result = ppca_bootstrap(X, model, varargin)
%PPCA_BOOTSTRAP Standard errors and intervals for a model's loadings.
%   RESULT = PPCA_BOOTSTRAP(X, MODEL)
%   RESULT = PPCA_BOOTSTRAP(X, MODEL, NAME, VALUE, ...)
%
%   X holds the rows that MODEL was fitted to. Each run draws as many again, with
%   replacement, and fits and rotates them under the model's options, starting
%   from the model. Its factors are then put in the model's order, with its signs.
%   Under 'Serial', rows are drawn in blocks. The runs use all cores, and the
%   result does not depend on how many there are.
%
%   Options:
%     Runs       1000 resamples.
%     Alpha      0.05, for intervals of 95%.
%     Seed       0. The host's own generator is not used.
%     Frequency, Weights, Names, Verbose
%                As for PPCA_SBIC. The model's own are the default.
%
%   RESULT has:
%     loadings      The model's, p x k.
%     se            Their standard deviation over the runs.
%     lower, upper  Their percentile intervals.
%     runs, failed  A run fails if its fit does not converge, or loses a column
%                   that became constant. The others give the result.
%     block         The consecutive rows that were drawn together.
%     k, alpha, columns, names, noise, rotate
%
%   Example:
%     [X, names] = ppca_dataset('holzinger');
%     model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Rotate', 'oblimin', 'Names', names);
%     ppca_summary(ppca_bootstrap(X, model, 'Runs', 200))
%
%   See also PPCA_FIT, PPCA_ROTATE, PPCA_ASSESS, PPCA_PLOT.

  caller = 'ppca_bootstrap';
  check_count(caller, nargin, 2, Inf, 'X, model, ...');
  check_result(caller, model, 'the second argument', {'model'}, {'loadings', 'rotate'});
  [X, options] = options_of_model(caller, model, X, options_parse(caller, varargin));
  options.Rotate = model.rotate;
  for name = {'Target', 'Normalize'}
    if isfield(model, 'options') && isfield(model.options, name{1})
      options.(name{1}) = model.options.(name{1});
    end
  end
  result = call_core(caller, 'bootstrap', options, model, X);
  for name = {'loadings', 'columns', 'noise', 'rotate'}
    result.(name{1}) = model.(name{1});
  end
  result.names = input_names(options);
end

%!demo
%! [X, names] = ppca_dataset('holzinger');
%! model = ppca_fit(X, 3, 'Noise', 'diagonal', 'Rotate', 'oblimin', 'Names', names);
%! result = ppca_bootstrap(X, model);
%! ppca_summary(result)
%! ppca_plot(result);
