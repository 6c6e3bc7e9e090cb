function blocks = text_choice(info, view)
%TEXT_CHOICE The plausible numbers of factors, the minor ones, and what was done to the data.
  [counted, weighting] = text_rows(info);
  text = sprintf('%s in %s of %s', text_chosen(info), counted, text_counted(info.p, 'column'));
  minor = info.detected - info.k;
  if minor > 0
    forms = {'%s; %d more are detectable but minor', '%s; %d more is detectable but minor'};
    text = sprintf(forms{1 + (minor == 1)}, text, minor);
  end
  blocks = {[text '.']};
  if isfield(info, 'probability')
    blocks{end + 1} = sprintf('%s.', text_plausible(info));
  end
  if ~isempty(weighting)
    blocks{end + 1} = weighting;
  end
  blocks = [blocks, text_prepared(info.prepared, view.name_of, info.columns, info.missing)];
  if info.repeats > 0
    blocks{end + 1} = sprintf('Copies of rows were not counted (%d of the %d).', info.repeats, info.n);
  end
  if isfield(info, 'coarse') && info.coarse > 0 && info.k > 1
    blocks{end + 1} = sprintf(['Columns that look like ordinal items (%d) were taken as continuous. If they ' ...
                               'are skewed, k may be too large.'], info.coarse);
  end
  if info.noise_free
    blocks{end + 1} = sprintf('The data have rank %d and no noise.', info.k);
  end
  if info.fixed_sums > 0
    blocks{end + 1} = sprintf('The rows have %s, which was allowed for.', text_counted(info.fixed_sums, 'fixed sum'));
  end
  blocks = [blocks, text_left_out(info.p, info.columns, view.name_of)];
  if info.close
    advice = {'Compare ppca_fit(X, info, %d).', 'The option ''K'', %d reports on that model.'};
    blocks{end + 1} = sprintf(['The choice was close: %s would come next. ' advice{1 + view.is_page}], ...
                              text_counted(info.rival, 'factor'), info.rival);
  end
end
