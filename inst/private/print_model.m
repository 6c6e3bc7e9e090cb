function print_model(model, view)
%PRINT_MODEL Loadings, uniquenesses, explained variance and the test of fit.
  [noun, family] = text_noise(model.noise);
  rotated = '';
  if ~strcmp(model.rotate, 'none')
    rotated = sprintf(', with %s rotation', model.rotate);
  end
  [counted, weighting] = text_rows(model);
  print_wrapped('%s (%s) fitted to %s by %s%s.', text_counted(model.k, noun), family, counted, ...
                text_estimator(model), rotated);
  if ~isempty(weighting)
    print_wrapped('%s', weighting);
  end

  used = numel(model.columns);
  rows = result_strongest(model, model.k, 20 + 20 * (used <= 40));
  names = arrayfun(view.name_of, rows, 'UniformOutput', false);
  % A name that is too long gets a line of its own, rather than hide a component.
  [~, widths] = cellfun(@(name) text_fit(name, 48), names, 'UniformOutput', false);
  width = max(min(max([widths{:}]), 73 - 6 * model.k), 13);
  shown = min(model.k, floor((80 - width - 7) / 6));
  k = 1:shown;
  heads = arrayfun(@(j) sprintf('%c%d', upper(noun(1)), j), k, 'UniformOutput', false);
  blanked = abs(model.loadings(rows, k)) < view.Cutoff;

  fprintf('\n');
  print_row('Loadings', width, [heads, {' Unique'}]);
  for i = 1:numel(rows)
    texts = cells(model.loadings(rows(i), k), 2);
    texts(blanked(i, :)) = {''};
    print_row(names{i}, width, [texts, {sprintf('%7.3f', model.uniqueness(rows(i)))}]);
  end
  if shown > 0
    fprintf('\n');
    print_row('SS loadings', width, cells(model.ssloadings(k), 2));
    shares = variance_of(model);
    print_row('% of variance', width, cells(100 * shares(k), 1));
  end
  if ~isequal(model.Phi, eye(model.k))
    fprintf('\n');
    print_row('Correlations', width, heads);
    for j = k
      print_row(heads{j}, width, cells(model.Phi(j, 1:j), 2));
    end
  end
  fprintf('\n');
  if numel(rows) < used || shown < model.k
    print_wrapped('Shown: %d of %d variables and %d of %s. The field loadings has all.', ...
                  numel(rows), used, shown, text_counted(model.k, noun));
  end
  if any(blanked(:))
    print_wrapped('Loadings below %g in size are blank; ''Cutoff'', 0 shows them.', view.Cutoff);
  end
  print_fit(model);
  print_treatment(model, numel(model.mu), view.name_of);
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
  texts = cell(1, numel(values));
  for j = 1:numel(values)
    value = round(values(j) * 10 ^ digits) / 10 ^ digits + 0;
    texts{j} = sprintf('%.*f', digits, value);
    if numel(texts{j}) > 5
      texts{j} = sprintf('%.0f', value);
    end
    if numel(texts{j}) > 5
      texts{j} = sprintf('%.0e', value);
    end
  end
end

function print_row(label, width, texts)
  [~, used] = text_fit(label, width + 1);
  if used > width
    print_wrapped('%s', label);
    [label, used] = deal('', 0);
  end
  padded = cellfun(@(text) [blanks(max(6 - numel(text), 0)), text], texts, 'UniformOutput', false);
  fprintf('%s\n', [label, blanks(width - used), padded{:}]);
end

function print_fit(model)
  if model.k > 0
    print_wrapped(['The table is on the correlation scale. In the units of the fit, the principal ' ...
                   'axes explain %.1f%% of the variance.'], sum(model.explained));
  end
  noted = isfield(model, 'note') && ~isempty(model.note);
  if ~isnan(model.pvalue)
    print_wrapped('%s', text_fit_test(model, false));
  elseif model.dfe == 0
    print_wrapped('Test of fit: none, since the model is saturated.');
  elseif ~noted
    print_wrapped('Test of fit: none applies to these data.');
  end
  if noted
    print_wrapped('%s', model.note);
  end
  if ~isnan(model.loglik)
    print_wrapped('Log-likelihood: %.2f.', model.loglik);
  end
  if model.heywood > 0
    print_wrapped('At the floor (a Heywood case): %s.', text_counted(model.heywood, 'noise variance'));
  end
  if ~model.converged
    print_wrapped('The fit did not converge.');
  end
end
