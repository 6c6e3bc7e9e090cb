function print_assessment(result, name_of)
%PRINT_ASSESSMENT The indices of fit, sampling adequacy, reliability, and the worst columns and pairs.
  [noun, family] = text_noise(result.noise);
  [counted, weighting] = text_rows(result);
  print_wrapped('Assessment of %s (%s, by %s) on %s of %s.', text_counted(result.k, noun), family, ...
                text_estimator(result), counted, text_counted(numel(result.columns), 'column'));
  if ~isempty(weighting)
    print_wrapped('%s', weighting);
  end
  fprintf('\n');
  print_index('RMSEA', result.rmsea, 'good below 0.06', ...
              sprintf(' (90%% interval %.3f to %.3f)', result.rmsea_ci));
  print_index('CFI', result.cfi, 'good above 0.95', '');
  print_index('TLI', result.tli, 'good above 0.95', '');
  print_index('SRMR', result.srmr, 'good below 0.08', '');
  print_index('KMO', result.kmo, 'adequate above 0.6', '');
  fprintf('\n');
  if ~isnan(result.pvalue)
    print_wrapped('%s', text_fit_test(result, is_uncorrected(result)));
  end
  if isfield(result, 'test') && strcmp(result.test, 'scaled') && ~isnan(result.rmsea)
    print_wrapped('The RMSEA, CFI and TLI are in their robust forms.');
  end
  if ~isnan(result.sphericity_p)
    print_wrapped('Bartlett''s test: %s.', ...
                  text_test(result.sphericity, result.sphericity_df, result.sphericity_p));
  end
  if ~isempty(result.note)
    print_wrapped('%s', result.note);
  end
  if isfield(result, 'alpha')  % which assessments of older releases lack
    print_reliability(result, noun);
  end
  print_worst(result, name_of);
  print_left_out(result.p, result.columns, name_of);
end

function yes = is_uncorrected(result)
  yes = ~isfield(result, 'estimator') || (strcmp(result.estimator, 'ml') && ~result.new_rows);
end

function print_reliability(result, noun)
  labels = {'alpha', 'omega total', 'omega hierarchical'};
  values = [result.alpha, result.omega_total, result.omega_hierarchical];
  if any(~isnan(values))
    describe = @(i) sprintf('%s %.2f', labels{i}, values(i));
    print_wrapped('Reliability of the sum: %s.', text_first_few(find(~isnan(values)), describe, 3));
  end
  print_by_factor('Omega of each scale', result.scale_omega, noun);
  print_by_factor('Determinacy of the scores', result.determinacy, noun);
end

function print_by_factor(heading, values, noun)
  if any(~isnan(values))
    describe = @(j) sprintf('%c%d %.2f', upper(noun(1)), j, values(j));
    print_wrapped('%s: %s.', heading, text_first_few(find(~isnan(values)), describe, 12));
  end
end

function print_index(label, value, custom, detail)
  if isnan(value)
    fprintf('%-6s does not apply\n', label);
  else
    fprintf('%-6s %-40s %s by custom\n', label, [sprintf('%.3f', value), detail], custom);
  end
end

function print_worst(result, name_of)
  most = 3;
  used = result.columns;
  print_list('Least adequate columns (MSA)', used, result.msa(used), 'ascend', most, name_of);
  if isempty(result.residuals) || isscalar(used)
    return
  end
  R = result.residuals(used, used);
  known = sum(~isnan(R), 1) - 1;
  R(isnan(R)) = 0;
  if max(abs(R(:))) < 5e-4
    print_wrapped('Every residual correlation is 0 to three decimals.');
    return
  end
  print_list('Worst fitted columns (root mean square residual)', used, ...
             sqrt(sum(R .^ 2, 1) ./ known), 'descend', most, name_of);
  fprintf('Worst fitted pairs (observed less fitted correlation):\n');
  R = triu(R, 1);
  for shown = 1:min(most, nnz(R))
    [~, at] = max(abs(R(:)));
    [i, j] = ind2sub(size(R), at);
    print_wrapped('  %6.3f  %s and %s', R(at), name_of(used(i)), name_of(used(j)));
    R(at) = 0;
  end
end

function print_list(heading, columns, values, direction, most, name_of)
  columns = columns(~isnan(values));
  [values, order] = sort(values(~isnan(values)), direction);
  if ~isempty(values)
    fprintf('%s:\n', heading);
  end
  for i = 1:min(most, numel(values))
    print_wrapped('  %6.3f  %s', values(i), name_of(columns(order(i))));
  end
end
