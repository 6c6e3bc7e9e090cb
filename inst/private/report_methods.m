function [paragraph, references] = report_methods(data, analysis)
%REPORT_METHODS A paragraph on what was done, for a paper, and the works that it cites.
  model = analysis.model;
  sentences = [on_data(data, model), on_preparation(data, analysis), on_choice(data, analysis), ...
               on_rules(data, analysis.comparison), on_fit(model), on_limits(model), ...
               on_assessment(analysis.assessment, model)];
  [paragraph, references] = report_citations(strjoin(sentences, ' '));
end

function sentences = on_data(data, model)
  what = text_counted(numel(model.columns), 'variable');
  if ~data.has_rows
    what = ['the covariances or correlations of ' what];
  end
  sentences = {sprintf('We analysed %s, from %s, with the package ppca-sbic (<package>).', what, ...
                       strrep(text_rows(model), 'row', 'observation'))};
  if isfield(data.options, 'Weights')
    sentences{end + 1} = 'Observations had sampling weights, and their number is the effective one (<kish>).';
  end
end

function sentences = on_preparation(data, analysis)
  model = analysis.model;
  % The summary's sentences on items and wild cells name columns, which is too much for a paper.
  prepared = model.prepared;
  prepared.ordinal = [];
  prepared.wild = [];
  sentences = text_prepared(prepared, []);
  wild = size(model.prepared.wild, 1);
  if wild > 0
    sentences = [{sprintf('We took %s for missing.', text_counted(wild, 'wild value'))}, sentences];
  end
  items = numel(model.prepared.ordinal);
  if items > 0
    sentences{end + 1} = sprintf('We treated %s as ordered categories of latent normal variables.', ...
                                 text_counted(items, 'variable'));
  end
  if isfield(model.options, 'Distinct') && model.options.Distinct
    sentences{end + 1} = 'Copies of a row were not counted.';
  end
  if any(data.gaps(model.columns))
    if isfield(data.options, 'Missing') && strcmp(data.options.Missing, 'drop')
      sentences{end + 1} = 'Only complete rows were used.';
    else
      sentences{end + 1} = 'Incomplete rows were kept, and their gaps taken to be missing at random.';
    end
  end
end

function sentences = on_choice(data, analysis)
  choice = analysis.choice;
  sentences = {};
  if ~isempty(choice)
    verdict = text_plausible(choice);
    sentences = {sprintf(['The package''s rule ppca_choose, which weighs the eigenvalues against those ' ...
                          'of noise and discounts minor factors, found %s.'], ['p' verdict(2:end)])};
  end
  if isfield(data.options, 'K')
    sentences{end + 1} = sprintf('We set the number of factors to %d.', data.options.K);
  end
end

function sentences = on_rules(data, comparison)
  rules = {
    'sbic',     'the singular BIC (<sbic>; <coefficients>)'
    'parallel', 'parallel analysis (<horn>)'
    'ekc',      'the empirical Kaiser criterion (<ekc>)'
    'map',      'the minimum average partial (<map>)'
    'nest',     'the next eigenvalue sufficiency test (<nest>)'
    'onatski',  'the eigenvalue differences (<onatski>)'
  };
  sentences = {};
  if ~isempty(comparison) && any(isfield(comparison.k, rules(:, 1)))
    rules = rules(isfield(comparison.k, rules(:, 1)), :);
    found = cellfun(@(name, words) sprintf('%d by %s', comparison.k.(name), words), rules(:, 1), rules(:, 2), ...
                    'UniformOutput', false);
    weighting = {'', ' and without the sampling weights'};
    sentences = {sprintf('For comparison%s, the number was %s.', weighting{1 + isfield(data.options, 'Weights')}, ...
                         listed(found))};
    if isfield(comparison.k, 'sbic')
      [~, ~, assumption] = text_noise(comparison.selection.noise_names{comparison.selection.noise});
      sentences{end + 1} = sprintf('In the singular BIC''s model, %s.', assumption);
    end
  end
end

function sentences = on_fit(model)
  if model.k == 0
    sentences = {'The model has no common factor, so nothing was rotated.'};
    return
  end
  [noun, family] = text_noise(model.noise);
  family = strrep(family, 'probabilistic PCA', 'probabilistic PCA; <ppca>');
  sentences = {sprintf('We fitted %s (%s) by %s.', text_counted(model.k, noun), family, text_estimator(model))};
  if ~model.converged
    sentences{end + 1} = 'The fit did not converge.';
  end
  if strcmp(model.rotate, 'none') || (strcmp(model.rotate, 'bifactor') && model.k < 3)
    sentences{end + 1} = 'The loadings were not rotated.';
    return
  end
  sources = struct('oblimin', 'direct quartimin; <oblimin>', 'varimax', '<varimax>', 'promax', '<promax>', ...
                   'bifactor', '<bifactor>');
  source = 'see <browne>';
  if isfield(sources, model.rotate)
    source = sources.(model.rotate);
  end
  normalised = '';
  if isfield(model.options, 'Normalize')
    words = {', without', ', with'};
    normalised = [words{1 + model.options.Normalize} ' Kaiser''s normalisation'];
  end
  kinds = {'lets the factors correlate', 'keeps the factors uncorrelated'};
  sentences{end + 1} = sprintf('The rotation was %s (%s)%s, which %s.', model.rotate, source, normalised, ...
                               kinds{1 + isequal(model.Phi, eye(model.k))});
end

function sentences = on_limits(model)
  sentences = {};
  if model.heywood > 0
    forms = {'The estimates of %s were at their lower bound (Heywood cases).', ...
             'The estimate of %s was at its lower bound (a Heywood case).'};
    sentences{end + 1} = sprintf(forms{1 + (model.heywood == 1)}, text_counted(model.heywood, 'noise variance'));
  end
  if model.dfe == 0
    sentences{end + 1} = ['The model is saturated: it has no degrees of freedom, so its fit cannot be ' ...
                          'tested, and a close fit is no evidence for it.'];
  end
end

function sentences = on_assessment(result, model)
  sentences = {};
  if isempty(result)
    return
  end
  has_items = ~isempty(model.prepared.ordinal);
  if ~isnan(result.pvalue)
    if ~strcmp(result.test, 'scaled')
      test = 'uncorrected likelihood-ratio test, which assumes normality,';
    elseif strcmp(result.estimator, 'ml') && ~has_items
      test = 'scaled test of fit (<satorra>)';
    else
      test = 'scaled and shifted test of fit (<shifted>)';
    end
    sentences{end + 1} = sprintf('The %s gave %s.', test, text_test(result.chisq, result.dfe, result.pvalue));
    correction = text_correction(model);
    if ~isempty(correction) && ~isnan(model.pvalue) && ~strcmp(result.test, 'scaled')
      sentences{end + 1} = sprintf('With %s it gave %s.', correction, ...
                                   text_test(model.chisq, model.dfe, model.pvalue));
    end
  end
  fit = known({'RMSEA = %s', 'CFI = %s', 'TLI = %s', 'SRMR = %s'}, ...
              [result.rmsea, result.cfi, result.tli, result.srmr], 3);
  if ~isempty(fit)
    sentences{end + 1} = sprintf('The fit was %s (for customary limits, see <limits>).', listed(fit));
  end
  reliability = known({'alpha = %s (<alpha>)', 'omega total = %s (<omega>)'}, ...
                      [result.alpha, result.omega_total], 2);
  if ~isempty(reliability) && result.k > 0
    scales = {'standardised', 'standardised latent'};
    sentences{end + 1} = sprintf('The sum of the %s variables, with reversed ones flipped, had %s.', ...
                                 scales{1 + has_items}, listed(reliability));
  end
end

function texts = known(templates, values, digits)
  texts = arrayfun(@(i) sprintf(templates{i}, text_decimals(values(i), digits)), find(~isnan(values)), ...
                   'UniformOutput', false);
end

function text = listed(texts)
  text = texts{end};
  if numel(texts) > 1
    text = [strjoin(reshape(texts(1:end - 1), 1, []), ', ') ' and ' text];
  end
end
