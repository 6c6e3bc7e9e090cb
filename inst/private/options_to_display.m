function [view, result] = options_to_display(caller, result, args)
%OPTIONS_TO_DISPLAY Check a result that is to be shown, and say how to show it.
%   VIEW has the options, with their defaults, and name_of(j), the name of column j on one line.
%   Its is_page says that the result goes into a report, which has more room than a terminal.
%   RESULT comes back with its columns in the order in which to list their loadings.
  needs = struct( ...
    'selection', {{'k', 'noise', 'noise_names', 'groups', 'scores', 'bic', 'posterior', 'p'}}, ...
    'choice', {{'k', 'detected', 'eigenvalues', 'n', 'p', 'columns', 'prepared'}}, ...
    'model', {{'k', 'noise', 'loadings', 'uniqueness', 'explained', 'mu', 'columns'}}, ...
    'assessment', {{'k', 'p', 'columns', 'residuals', 'srmr', 'rmsea', 'kmo', 'msa'}}, ...
    'bootstrap', {{'k', 'noise', 'loadings', 'se', 'lower', 'upper', 'columns', 'alpha'}}, ...
    'comparison', {{'k', 'scores', 'selection'}}, ...
    'simulation', {{'r', 'k', 'correct', 'distance', 'eigenvalues'}});
  check_result(caller, result, 'the result', fieldnames(needs));
  check_result(caller, result, 'the result', {result.kind}, needs.(result.kind));

  % 0.3 is the customary size from which a loading is interpreted. A plot keeps the columns' own
  % order, which for spectra or sensors is the telling one.
  view = struct('Names', {input_names(result)}, 'Sort', ~strcmp(caller, 'ppca_plot'), 'Cutoff', 0.3, ...
                'Factors', [], 'is_page', strcmp(caller, 'ppca_report'));
  given = options_parse(caller, args);
  for name = fieldnames(given).'
    view.(name{1}) = given.(name{1});
  end
  p = columns_behind(result);
  if ~isempty(view.Names) && numel(view.Names) ~= p
    fail(caller, 'size', '''Names'' has %d entries, but needs one for each of the %d columns.', ...
         numel(view.Names), p);
  elseif ~isempty(view.Factors) && isnumeric(result.k) && ...
         ~(isnumeric(view.Factors) && max(view.Factors) <= result.k)
    fail(caller, 'option', '''Factors'' must be numbers of at most %d.', result.k);
  end
  view.name_of = @(j) column_name(view.Names, j, 70 + 230 * view.is_page);
  if view.Sort && isfield(result, 'loadings')
    result.columns = result_sorted(result, view.Cutoff);
  end
end

function p = columns_behind(result)
  switch result.kind
    case {'model', 'bootstrap'}
      p = size(result.loadings, 1);
    case 'comparison'
      p = result.selection.p;
    case 'simulation'
      p = numel(result.eigenvalues);
    otherwise
      p = result.p;
  end
end

function name = column_name(names, j, most)
  if isempty(names) || all(names{j} == ' ')
    name = sprintf('column %d', j);
  else
    name = text_short_name(text_unicode(names{j}), most);
  end
end
