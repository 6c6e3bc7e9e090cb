function blocks = text_model(model, view)
%TEXT_MODEL Loadings, uniquenesses, explained variance and the test of fit.
  [noun, family] = text_noise(model.noise);
  rotated = '';
  if ~strcmp(model.rotate, 'none')
    rotated = sprintf(', with %s rotation', model.rotate);
  end
  [counted, weighting] = text_rows(model);
  blocks = {};
  blocks{end + 1} = sprintf('%s (%s) fitted to %s by %s%s.', text_counted(model.k, noun), family, counted, ...
                            text_estimator(model), rotated);
  if ~isempty(weighting)
    blocks{end + 1} = weighting;
  end

  used = numel(model.columns);
  most = 20 + 20 * (used <= 40);
  if view.is_page
    most = 40 + 110 * (used <= 150);
  end
  rows = result_strongest(model, model.k, most);
  names = arrayfun(view.name_of, rows(:), 'UniformOutput', false);
  % A name that is too long gets a line of its own, rather than hide a component.
  [~, widths] = cellfun(@(name) text_fit(name, 48), names, 'UniformOutput', false);
  width = max(min(max([widths{:}]), 73 - 6 * model.k), 13);
  shown = min(model.k, floor((80 - width - 7) / 6));
  if view.is_page
    shown = min(model.k, 30);
  end
  heads = arrayfun(@(j) sprintf('%c%d', upper(noun(1)), j), 1:shown, 'UniformOutput', false);
  small = abs(model.loadings(rows, 1:shown)) < view.Cutoff;

  blocks = [blocks, {'', loadings_table(model, rows, names, heads, small, width)}];
  if ~isequal(model.Phi, eye(model.k))
    blocks = [blocks, {'', correlations_table(model.Phi, heads, noun, width)}];
  end
  blocks{end + 1} = '';
  if numel(rows) < used || shown < model.k
    blocks{end + 1} = sprintf('Shown: %d of %d variables and %d of %s. The field loadings has all.', ...
                              numel(rows), used, shown, text_counted(model.k, noun));
  end
  if view.is_page && shown > 0
    blocks{end + 1} = sprintf('Loadings of %g or more in size are bold. Blue is positive, and orange negative.', ...
                              view.Cutoff);
  elseif any(small(:))
    blocks{end + 1} = sprintf('Loadings below %g in size are blank; ''Cutoff'', 0 shows them.', view.Cutoff);
  end
  blocks = [blocks, on_fit(model), text_treatment(model, numel(model.mu), view.name_of)];
end

function block = loadings_table(model, rows, names, heads, small, width)
  k = 1:numel(heads);
  loadings = model.loadings(rows, k);
  noise = arrayfun(@(j) sprintf('%.3f', model.uniqueness(j)), rows(:), 'UniformOutput', false);
  body = [names, cells(loadings, 2), noise];
  head = [{'Loadings'}, heads, {'Unique'}];
  terse = [head; body];
  terse([false(1, numel(head)); false(numel(rows), 1), small, false(numel(rows), 1)]) = {''};
  terse(:, end) = text_lines('%7s', terse(:, end));
  lines = laid_out(terse, width);
  if ~isempty(k)
    shares = variance_of(model);
    totals = [{'SS loadings'}, cells(reshape(model.ssloadings(k), 1, []), 2)
              {'% of variance'}, cells(100 * reshape(shares(k), 1, []), 1)];
    lines = [lines, {''}, laid_out(totals, width)];
    body = [body; totals, {''; ''}];
  end
  block = text_table('Loadings and unique variances', [{'variable'}, head(2:end)], body, lines);
  block.shades(1:numel(rows), 1 + k) = loadings;
  block.bold(1:numel(rows), 1 + k) = ~small;
end

function block = correlations_table(Phi, heads, noun, width)
  k = 1:numel(heads);
  body = [heads.', cells(Phi(k, k), 2)];
  body(triu(true(size(body)), 2)) = {''};
  lines = deblank(laid_out([{'Correlations'}, heads; body], width));
  block = text_table(['Correlations of the ' noun 's'], [{noun}, heads], body, lines);
  block.shades(:, 1 + k) = tril(Phi(k, k), -1);
end

function shares = variance_of(model)
  if isfield(model, 'variance')  % which models of older releases lack
    shares = model.variance;
  else
    L = model.loadings(model.columns, :);
    shares = diag(model.Phi * (L.' * L)) / numel(model.columns);
  end
end

function texts = cells(values, digits)
  texts = cell(size(values));
  for j = 1:numel(values)
    texts{j} = text_decimals(values(j), digits);
    if numel(texts{j}) > 5
      texts{j} = sprintf('%.0f', values(j));
    end
    if numel(texts{j}) > 5
      texts{j} = sprintf('%.0e', values(j));
    end
  end
end

function lines = laid_out(rows, width)
  lines = {};
  for i = 1:size(rows, 1)
    label = rows{i, 1};
    [~, used] = text_fit(label, width + 1);
    if used > width
      lines{end + 1} = label;
      [label, used] = deal('', 0);
    end
    padded = cellfun(@(text) [blanks(max(6 - numel(text), 0)), text], rows(i, 2:end), 'UniformOutput', false);
    lines{end + 1} = [label, blanks(width - used), padded{:}];
  end
end

function blocks = on_fit(model)
  blocks = {};
  if model.k > 0
    blocks{end + 1} = sprintf(['The table is on the correlation scale. In the units of the fit, the principal ' ...
                               'axes explain %.1f%% of the variance.'], sum(model.explained));
  end
  noted = isfield(model, 'note') && ~isempty(model.note);
  if ~isnan(model.pvalue)
    blocks{end + 1} = text_fit_test(model, false);
  elseif model.dfe == 0
    blocks{end + 1} = 'Test of fit: none, since the model is saturated.';
  elseif ~noted
    blocks{end + 1} = 'Test of fit: none applies to these data.';
  end
  if noted
    blocks{end + 1} = model.note;
  end
  if ~isnan(model.loglik)
    blocks{end + 1} = sprintf('Log-likelihood: %.2f.', model.loglik);
  end
  if model.heywood > 0
    blocks{end + 1} = sprintf('At the floor (a Heywood case): %s.', text_counted(model.heywood, 'noise variance'));
  end
  if ~model.converged
    blocks{end + 1} = 'The fit did not converge.';
  end
end
