function figures = report_figures(data, analysis)
%REPORT_FIGURES The plots of a report, as a row of blocks for each of choice, model and assessment.
%   The field missing says why there are none, or is empty.
  figures = struct('choice', {{}}, 'model', {{}}, 'assessment', {{}}, 'missing', {{}});
  remedy = ['Octave draws them with gnuplot or its Qt toolkit. On Debian or Ubuntu, run "sudo apt ' ...
            'install gnuplot-nox ghostscript fonts-freefont-otf", and make the report again.'];
  if ~exist('OCTAVE_VERSION', 'builtin')
    remedy = 'Start MATLAB without -nojvm, and make the report again.';
  elseif isempty(available_graphics_toolkits())
    figures.missing = {['This page has no figures, since there is no graphics toolkit. ' remedy]};
    return
  end

  model = analysis.model;
  plots = {
    'choice', {analysis.choice}, ...
        'The eigenvalues against the edge of the noise, and the probability of each number of factors.'
    'model', {model}, 'The loadings, with the variables in their own order.'
    'model', {model, data.X}, 'The scores of the rows as points, and the loadings as arrows.'
    'assessment', {analysis.assessment}, 'The observed correlations less those of the model.'
  };
  has_residuals = ~isempty(analysis.assessment) && ~isempty(analysis.assessment.residuals);
  wanted = [~isempty(analysis.choice), model.k > 0, model.k > 1 && data.has_rows, has_residuals];

  [state, current] = deal(warning(), get(0, 'CurrentFigure'));
  restore = onCleanup(@() put_back(state, current));
  warning('off', 'Octave:gnuplot-graphics');
  for row = plots(wanted, :).'
    [section, args, caption] = row{:};
    try
      figures.(section){end + 1} = struct('kind', 'figure', 'caption', caption, 'png', drawn(args));
    catch problem
      figures.missing = {sprintf('Figures are missing, since drawing failed (%s).', strtrim(problem.message))};
      if ~strncmp(problem.identifier, 'ppca_sbic:', 10)
        figures.missing{end + 1} = remedy;
      end
    end
  end
end

function bytes = drawn(args)
  canvas = figure('Visible', 'off', 'Position', [100 100 800 560], 'Color', 'w', 'PaperUnits', 'inches', ...
                  'PaperPosition', [0 0 8 5.6]);
  file = [tempname() '.png'];
  finish = onCleanup(@() discard(canvas, file));
  if exist('OCTAVE_VERSION', 'builtin') && strcmp(graphics_toolkit(canvas), 'fltk') && ...
     ismember('gnuplot', available_graphics_toolkits())
    graphics_toolkit(canvas, 'gnuplot');  % FLTK cannot print a hidden figure
  end
  ppca_plot(args{:});
  print(canvas, file, '-dpng', '-r150');
  bytes = [];
  stream = fopen(file, 'r');
  if stream >= 0
    bytes = fread(stream, Inf, '*uint8').';
    fclose(stream);
  end
  if isempty(bytes)
    error('no image was written');
  end
end

function discard(canvas, file)
  delete(canvas);
  if isfile(file)
    delete(file);
  end
end

function put_back(state, current)
  % Setting 'all' first forgets the identifiers that STATE does not list.
  warning(state(strcmp({state.identifier}, 'all')).state, 'all');
  warning(state);
  if ~isempty(current)
    set(0, 'CurrentFigure', current);
  end
end
