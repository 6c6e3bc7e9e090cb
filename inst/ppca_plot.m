function h = ppca_plot(result, varargin)
%PPCA_PLOT Draw a result of this package.
%   H = PPCA_PLOT(RESULT)
%   H = PPCA_PLOT(MODEL, X)
%   H = PPCA_PLOT(..., NAME, VALUE, ...)
%
%   A selection    Three panels: eigenvalues, the probability of each k, and both
%                  criteria under every noise structure. A ring shows the choice.
%   A choice       The eigenvalues against the edge of the noise.
%   A model        The loadings, as colours.
%   A model and X  A biplot: the rows' scores as points, and loadings as arrows.
%   An assessment  The residual correlations.
%   A bootstrap    The loadings with their intervals.
%   A comparison   Each criterion's scores, with its choice marked.
%   A simulation   How often each criterion chose each k.
%   Of many variables, it shows the strongest or the worst fitted.
%
%   Options:
%     Names    A name for each column of the data. Default: the result's own.
%     Sort     List the variables by the factor that they load most on, or the
%              worst fitted first (false).
%     Cutoff   Loadings below this size get no number, or a grey interval (0.3).
%     Factors  Those that a biplot (1:2) or a bootstrap (1:6) shows.
%
%   It draws in the current figure if that is empty, and in a new one otherwise.
%   H is the figure.
%
%   Example:
%     [X, names] = ppca_dataset('holzinger');
%     [~, ~, info] = fa_sbic(X, 'Names', names);
%     h = ppca_plot(info);
%     ppca_plot(ppca_fit(X, info, 'Rotate', 'varimax'), X);
%
%   See also PPCA_SUMMARY, PPCA_REPORT, PPCA_SBIC, PPCA_CHOOSE, PPCA_FIT.

  caller = 'ppca_plot';
  check_count(caller, nargin, 1, Inf, 'result, ...');
  is_biplot = nargin > 1 && ~options_start_at(varargin{1});
  if is_biplot
    [result, scores] = scores_for_biplot(caller, result, varargin{1});
  end
  [view, result] = options_to_display(caller, result, varargin(1 + is_biplot:end));
  if is_biplot && numel(view.Factors) > 2
    fail(caller, 'option', 'a biplot shows at most two ''Factors''.');
  end
  canvas = get(0, 'CurrentFigure');
  if isempty(canvas) || ~isempty(get(canvas, 'Children'))
    canvas = figure('Position', [100 100 800 600], 'Color', 'w');
  end
  use_light_theme(canvas);
  if is_biplot
    plot_biplot(canvas, result, scores, view);
  else
    plot_result(canvas, result, view);
  end
  if nargout > 0
    h = canvas;
  end
end

function use_light_theme(canvas)
  % From R2025a a dark desktop makes the text pale, and the colours here are meant for white.
  if isprop(canvas, 'Theme') && ~isempty(get(canvas, 'Theme'))
    set(canvas, 'Theme', 'light');
  end
end

function [model, scores] = scores_for_biplot(caller, model, X)
  check_result(caller, model, 'with data for a biplot, the result', {'model'});
  [X, options] = input_named(caller, X, struct(), model);
  scores = call_core(caller, 'transform', options, model, X);
  model.names = input_names(options);
end

function plot_result(canvas, result, view)
  switch result.kind
    case 'selection'
      plot_selection(canvas, result);
    case 'choice'
      plot_choice(canvas, result);
    case 'model'
      plot_model(canvas, result, view);
    case 'assessment'
      plot_assessment(canvas, result, view);
    case 'bootstrap'
      plot_bootstrap(canvas, result, view);
    case 'comparison'
      plot_comparison(canvas, result);
    case 'simulation'
      plot_simulation(canvas, result);
  end
end
