function analysis = report_analysis(data)
%REPORT_ANALYSIS Choose, fit, assess and compare, and write down each call that was made.
%   A step that a report can do without may refuse the data. Its result is then [], and the field of
%   that name in ANALYSIS.REFUSALS has its message.
  analysis = struct('choice', [], 'model', [], 'assessment', [], 'comparison', [], ...
                    'calls', {data.calls}, 'refusals', struct());
  analysis = choose(analysis, data);
  analysis = fit(analysis, data);
  analysis = assess(analysis, data);
  analysis = compare(analysis, data);
  analysis.calls = analysis.calls(:);
end

function analysis = choose(analysis, data)
  [args, code] = named_options(data, options_taken_by('ppca_choose'));
  try
    [~, analysis.choice] = ppca_choose(data.X, args{:});
    analysis.calls{end + 1} = ['[k, choice] = ppca_choose(X' code ');'];
  catch problem
    if ~isfield(data.options, 'K')
      rethrow(problem);
    end
    analysis = refused(analysis, 'choice', problem);
  end
end

function analysis = fit(analysis, data)
  options = data.options;
  taken = options_taken_by('ppca_fit');
  [lead, lead_code] = deal({}, '');
  if isempty(analysis.choice)
    options = with_default(options, 'Noise', 'diagonal');
  else
    % The choice hands on its own options, and the names.
    taken = setdiff(taken, options_taken_by('ppca_choose'), 'stable');
    [lead, lead_code, k] = deal({analysis.choice}, ', choice', analysis.choice.k);
    data.names = {};
  end
  if isfield(options, 'K')
    k = options.K;
    [lead, lead_code] = deal([lead, {k}], sprintf('%s, %d', lead_code, k));
  end
  if k < 2
    taken = setdiff(taken, {'Rotate', 'Target', 'Normalize'}, 'stable');
  end
  rotations = {'oblimin', 'target'};
  data.options = with_default(options, 'Rotate', rotations{1 + isfield(options, 'Target')});
  [args, code] = named_options(data, taken);
  analysis.model = ppca_fit(data.X, lead{:}, args{:});
  analysis.calls{end + 1} = ['model = ppca_fit(X' lead_code code ');'];
end

function analysis = assess(analysis, data)
  [args, code] = report_options(data.options, {'Xtype', 'Nobs'});
  try
    analysis.assessment = ppca_assess(analysis.model, data.X, args{:});
    analysis.calls{end + 1} = ['assessment = ppca_assess(model, X' code ');'];
  catch problem
    analysis = refused(analysis, 'assessment', problem);
  end
end

function analysis = compare(analysis, data)
  % The sBIC may choose factor analysis too, where that is quick.
  most_columns = 30;
  attempts = {data};
  p = numel(analysis.model.mu);
  if ~isfield(data.options, 'Noise') && p <= most_columns && p < analysis.model.n
    data.options.Noise = {'isotropic', 'diagonal'};
    if any(data.gaps)
      % Each start of the search then costs a run of EM.
      data.options = with_default(data.options, 'Starts', 4);
    end
    attempts = [{data}, attempts];
  end
  for attempt = attempts
    [args, code] = named_options(attempt{1}, options_taken_by('ppca_compare'));
    try
      analysis.comparison = ppca_compare(data.X, args{:});
      analysis.calls{end + 1} = ['comparison = ppca_compare(X' code ');'];
      return
    catch problem
      failed = refused(analysis, 'comparison', problem);
    end
  end
  analysis = failed;
end

function [args, code] = named_options(data, taken)
  [args, code] = report_options(data.options, taken);
  if ~isempty(data.names)
    [args, code] = deal([{'Names', data.names}, args], [', ''Names'', names' code]);
  end
end

function options = with_default(options, name, value)
  if ~isfield(options, name)
    options.(name) = value;
  end
end

function analysis = refused(analysis, step, problem)
  if ~strncmp(problem.identifier, 'ppca_sbic:', 10)
    rethrow(problem);
  end
  analysis.refusals.(step) = problem.message;
end
