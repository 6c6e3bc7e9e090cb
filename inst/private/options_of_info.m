function [options, known] = options_of_info(caller, X, info, given)
%OPTIONS_OF_INFO The options that fit what the selection or choice INFO settled on.
%   Those GIVEN now override them. KNOWN holds the selection's own solution, if it still applies.
  options = options_parse(caller, {info.options});
  known = {};
  if strcmp(info.kind, 'choice')
    check_result(caller, info, 'the second argument', {'choice'}, {'columns', 'prepared'});
    options = as_chosen(options_of_winner(options, 1), info);
  else
    check_result(caller, info, 'the second argument', {'selection'}, ...
                 {'noise', 'noise_names', 'solution'});
    options = options_of_winner(options, info.noise);
    % Another floor or noise structure asks for another optimum.
    if ~any(isfield(given, {'Noise', 'Delta', 'Starts', 'Estimator', 'Weights'}))
      known = {info.solution};
    end
  end
  for name = fieldnames(given).'
    options.(name{1}) = given.(name{1});
  end
  p = input_columns(X, options);
  if p ~= info.p
    fail(caller, 'size', 'the %s was made on %d columns, but X has %d.', info.kind, info.p, p);
  end
end

function options = as_chosen(options, info)
  % The rows and columns that the choice used. Counts that the user has stated stay, except in a
  % series, which has one row for each time.
  in_series = numel(info.prepared.filter) > 1 || (isfield(options, 'Serial') && isequal(options.Serial, true));
  if isfield(info, 'repeats') && ~isequal(info.repeats, 0) && (in_series || ~isfield(options, 'Frequency'))
    options.Distinct = true;
  end
  if numel(info.columns) < info.p
    options.Columns = info.columns;
  end
  if isfield(info, 'noise_free') && isequal(info.noise_free, true)
    % Without noise there is none to let differ.
    options.RankDeficient = 'noisefree';
  else
    options.Noise = {'diagonal'};
    options.RankDeficient = 'derived';
  end
  % A step that was left to the choice is repeated only if it acted.
  prepared = info.prepared;
  acted = struct('Robust', ~isempty(prepared.wild) || isfinite(prepared.nu), ...
                 'Serial', numel(prepared.filter) > 1);
  for step = fieldnames(acted).'
    if acted.(step{1}) && ~isfield(options, step{1})
      options.(step{1}) = 'auto';
    end
  end
  if ~isempty(prepared.ordinal)
    options.Ordinal = prepared.ordinal;
  elseif isfield(options, 'Ordinal')
    options.Ordinal = false;
  end
end
