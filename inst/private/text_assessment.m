function blocks = text_assessment(result, name_of)
%TEXT_ASSESSMENT The indices of fit, sampling adequacy, reliability, and the worst columns and pairs.
  [noun, family] = text_noise(result.noise);
  [counted, weighting] = text_rows(result);
  blocks = {};
  blocks{end + 1} = sprintf('Assessment of %s (%s, by %s) on %s of %s.', text_counted(result.k, noun), family, ...
                            text_estimator(result), counted, text_counted(numel(result.columns), 'column'));
  if ~isempty(weighting)
    blocks{end + 1} = weighting;
  end
  blocks = [blocks, {'', indices(result), ''}];
  if ~isnan(result.pvalue)
    blocks{end + 1} = text_fit_test(result, is_uncorrected(result));
  end
  if isfield(result, 'test') && strcmp(result.test, 'scaled') && ~isnan(result.rmsea)
    blocks{end + 1} = 'The RMSEA, CFI and TLI are in their robust forms.';
  end
  if ~isnan(result.sphericity_p)
    blocks{end + 1} = sprintf('Bartlett''s test of sphericity: %s.', ...
                              text_test(result.sphericity, result.sphericity_df, result.sphericity_p));
  end
  if ~isempty(result.note)
    blocks{end + 1} = result.note;
  end
  if isfield(result, 'alpha')  % which assessments of older releases lack
    blocks = [blocks, reliability(result, noun)];
  end
  blocks = [blocks, worst(result, name_of), text_left_out(result.p, result.columns, name_of)];
end

function yes = is_uncorrected(result)
  yes = ~isfield(result, 'estimator') || (strcmp(result.estimator, 'ml') && ~result.new_rows);
end

function block = indices(result)
  rows = {'RMSEA', result.rmsea, 'good below 0.06'
          'CFI',   result.cfi,   'good above 0.95'
          'TLI',   result.tli,   'good above 0.95'
          'SRMR',  result.srmr,  'good below 0.08'
          'KMO',   result.kmo,   'adequate above 0.6'};
  details = {sprintf(' (90%% interval %.3f to %.3f)', result.rmsea_ci), '', '', '', ''};
  lines = cell(1, size(rows, 1));
  for i = 1:numel(lines)
    if isnan(rows{i, 2})
      rows(i, 2:3) = {'does not apply', ''};
      lines{i} = sprintf('%-6s %s', rows{i, 1:2});
    else
      rows{i, 2} = [text_decimals(rows{i, 2}, 3), details{i}];
      lines{i} = sprintf('%-6s %-40s %s by custom', rows{i, :});
    end
  end
  block = text_table('Indices of fit and of sampling adequacy', {'index', 'value', 'by custom'}, rows, lines);
end

function blocks = reliability(result, noun)
  factors = arrayfun(@(j) sprintf('%c%d', upper(noun(1)), j), 1:result.k, 'UniformOutput', false);
  blocks = [coefficients('Reliability of the sum', {'alpha', 'omega total', 'omega hierarchical'}, ...
                         [result.alpha, result.omega_total, result.omega_hierarchical]), ...
            coefficients('Omega of each scale', factors, result.scale_omega), ...
            coefficients('Determinacy of the scores', factors, result.determinacy)];
end

function blocks = coefficients(caption, labels, values)
  % A table of one row, which is a sentence on the terminal.
  blocks = {};
  known = reshape(find(~isnan(values)), 1, []);
  if ~isempty(known)
    head = labels(known);
    row = arrayfun(@(j) text_decimals(values(j), 2), known, 'UniformOutput', false);
    line = sprintf('%s: %s.', caption, text_first_few(1:numel(row), @(j) [head{j} ' ' row{j}], 12));
    blocks = {text_table(caption, head, row, {line})};
  end
end

function blocks = worst(result, name_of)
  most = 3;
  used = result.columns;
  blocks = extremes('Least adequate columns (MSA)', used, result.msa(used), 'ascend', most, name_of);
  if isempty(result.residuals) || isscalar(used)
    return
  end
  R = result.residuals(used, used);
  known = sum(~isnan(R), 1) - 1;
  R(isnan(R)) = 0;
  if max(abs(R(:))) < 5e-4
    blocks{end + 1} = 'Every residual correlation is 0 to three decimals.';
    return
  end
  blocks = [blocks, extremes('Worst fitted columns (root mean square residual)', used, ...
                             sqrt(sum(R .^ 2, 1) ./ known), 'descend', most, name_of)];
  R = triu(R, 1);
  rows = cell(min(most, nnz(R)), 2);
  for shown = 1:size(rows, 1)
    [~, at] = max(abs(R(:)));
    [i, j] = ind2sub(size(R), at);
    rows(shown, :) = {[name_of(used(i)) ' and ' name_of(used(j))], text_decimals(R(at), 3)};
    R(at) = 0;
  end
  blocks{end + 1} = list('Worst fitted pairs (observed less fitted correlation)', 'pair', rows);
end

function blocks = extremes(caption, columns, values, direction, most, name_of)
  columns = columns(~isnan(values));
  [values, order] = sort(values(~isnan(values)), direction);
  rows = cell(min(most, numel(values)), 2);
  for i = 1:size(rows, 1)
    rows(i, :) = {name_of(columns(order(i))), text_decimals(values(i), 3)};
  end
  blocks = {};
  if ~isempty(rows)
    blocks = {list(caption, 'column', rows)};
  end
end

function block = list(caption, noun, rows)
  block = text_table(caption, {noun, 'value'}, rows, [{[caption ':']}, text_lines('  %6s  %s', rows(:, [2 1]))]);
end
