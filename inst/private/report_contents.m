function blocks = report_contents(data, analysis, figures)
%REPORT_CONTENTS A report as a row of blocks: those of TEXT_TABLE, and others that REPORT_HTML knows.
  if ~data.has_rows
    % Moments and assessments do not record that there were no rows for a scaled test.
    for name = {'model', 'assessment'}
      if ~isempty(analysis.(name{1}))
        analysis.(name{1}).options.Xtype = 'covariance';
      end
    end
  end
  [view, model] = options_to_display('ppca_report', analysis.model, {});
  choice = described(analysis, 'choice', @(result) text_choice(result, view), 'No number of factors was chosen');
  rules = described(analysis, 'comparison', @(result) on_rules(result, data, analysis.choice, view), ...
                    'The other rules refused these data');
  fit = described(analysis, 'assessment', @(result) text_assessment(result, view.name_of), ...
                  'The fit could not be assessed');
  [methods, references] = report_methods(data, analysis);

  blocks = [{part('title', title_of(data)), part('lead', verdict(data, analysis))}, figures.missing, ...
            heading('The data'), report_source(data, analysis, view.name_of), ...
            heading('Warnings'), on_warnings(analysis.warnings), ...
            heading('The number of factors'), choice, figures.choice, ...
            heading('The sBIC and other rules'), rules, ...
            heading('The model'), without(on_model(model, view), [choice, fit]), figures.model, ...
            heading('Fit and reliability'), without(fit, choice), figures.assessment, ...
            heading('Methods'), {methods, part('list', references)}, ...
            heading('To reproduce this'), on_calls(analysis)];
end

function block = part(kind, text)
  block = struct('kind', kind, 'text', {text});
end

function blocks = heading(text)
  blocks = {part('heading', text)};
end

function blocks = described(analysis, step, describe, otherwise_say)
  if isempty(analysis.(step))
    blocks = {sprintf('%s. The reason is from %s', otherwise_say, analysis.refusals.(step))};
  else
    blocks = describe(analysis.(step));
  end
end

function blocks = without(blocks, others)
  % Each summary stands alone on a terminal, so they share some sentences.
  said = others(cellfun(@ischar, others));
  blocks(cellfun(@(block) ischar(block) && any(strcmp(block, said)), blocks)) = [];
end

function text = title_of(data)
  text = 'Factor analysis';
  if ~isempty(data.reading)
    [~, name, extension] = fileparts(data.reading.file);
    text = [text ' of ' name extension];
  end
end

function text = verdict(data, analysis)
  [choice, model] = deal(analysis.choice, analysis.model);
  text = '';
  if ~isempty(choice)
    text = [text_plausible(choice) '. '];
  end
  if isfield(data.options, 'K')
    text = sprintf('%sThe model below has %s, as was asked. ', text, ...
                   text_counted(model.k, text_noise(model.noise)));
  elseif model.k == 0
    text = [text 'The columns share too little for a common factor. '];
  end
  if model.k > 0
    text = sprintf('%sThe model accounts for %.1f%% of the standardised variance.', text, ...
                   100 * sum(model.variance));
  end
  text = strtrim(text);
end

function blocks = on_warnings(warnings)
  blocks = {'There were none.'};
  if ~isempty(warnings)
    blocks = {part('warnings', warnings)};
  end
end

function blocks = on_rules(comparison, data, choice, view)
  blocks = text_comparison(comparison, view.name_of);
  if isfield(data.options, 'Weights')
    blocks{end + 1} = 'These rules do not use the sampling weights.';
  end
  if isfield(comparison.k, 'choose') && ~isempty(choice) && comparison.k.choose ~= choice.k
    blocks{end + 1} = 'In this table ppca_choose ran with its own defaults, and so differs from the choice above.';
  end
  if isfield(comparison.k, 'sbic')
    blocks = [blocks, without(text_selection(comparison.selection, view.name_of), blocks)];
  end
end

function blocks = on_model(model, view)
  blocks = text_model(model, view);
  if model.k == 0
    blocks = [{['There are no loadings, and nothing to rotate: the model takes the columns for ' ...
                'uncorrelated. The option ''K'' fits factors nevertheless.']}, ...
              blocks(cellfun(@ischar, blocks))];
  end
end

function blocks = on_calls(analysis)
  blocks = {'With ppca-sbic loaded in Octave or MATLAB:', part('code', analysis.calls), ...
            'ppca_summary prints each of these results, and ppca_plot draws it.'};
end
