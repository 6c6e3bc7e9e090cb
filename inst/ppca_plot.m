function h = ppca_plot(result, varargin)
%PPCA_PLOT Draw a selection, a model, a comparison or a simulation.
%   H = PPCA_PLOT(RESULT)
%   H = PPCA_PLOT(RESULT, 'Names', NAMES)
%
%   A selection  Three panels: eigenvalues, the probability of each k, and both
%                criteria under every noise structure. A ring shows the choice.
%   A model      The loadings, with NAMES for the variables.
%   A comparison Each criterion's scores, with its choice marked.
%   A simulation How often each criterion chose each k.
%
%   It draws in the current figure if that is empty, and in a new one otherwise.
%   H is the figure.
%
%   Example:
%     [~, ~, info] = fa_sbic(ppca_dataset('holzinger'));
%     h = ppca_plot(info);
%
%   See also PPCA_SUMMARY, PPCA_SBIC, PPCA_FIT.

  caller = 'ppca_plot';
  check_count(caller, nargin, 1, Inf, 'result, ...');
  name_of = display_options(caller, result, varargin);
  canvas = get(0, 'CurrentFigure');
  if isempty(canvas) || ~isempty(get(canvas, 'Children'))
    canvas = figure('Position', [100 100 800 600], 'Color', 'w');
  end
  switch result.kind
    case 'selection'
      plot_selection(canvas, result);
    case 'model'
      plot_model(canvas, result, name_of);
    case 'comparison'
      plot_comparison(canvas, result);
    case 'simulation'
      plot_simulation(canvas, result);
  end
  if nargout > 0
    h = canvas;
  end
end
