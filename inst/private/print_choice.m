function print_choice(info, name_of)
%PRINT_CHOICE The plausible numbers of factors, the minor ones, and what was done to the data.
  [counted, weighting] = text_rows(info);
  text = sprintf('%s in %s of %s', text_counted(info.k, 'clear factor'), counted, ...
                 text_counted(info.p, 'column'));
  minor = info.detected - info.k;
  if minor > 0
    forms = {'%s; %d more are detectable but minor', '%s; %d more is detectable but minor'};
    text = sprintf(forms{1 + (minor == 1)}, text, minor);
  end
  if info.close
    text = strrep(text, 'clear ', '');
  end
  print_wrapped('%s.', text);
  if isfield(info, 'probability')
    print_wrapped('%s.', text_plausible(info));
  end
  if ~isempty(weighting)
    print_wrapped('%s', weighting);
  end
  print_prepared(info.prepared, name_of, info.columns, info.missing);
  if info.repeats > 0
    print_wrapped('Copies of rows were not counted (%d of the %d).', info.repeats, info.n);
  end
  if isfield(info, 'coarse') && info.coarse > 0 && info.k > 1
    print_wrapped(['Columns that look like ordinal items (%d) were taken as continuous. If they ' ...
                   'are skewed, k may be too large.'], info.coarse);
  end
  if info.noise_free
    print_wrapped('The data have rank %d and no noise.', info.k);
  end
  if info.fixed_sums > 0
    print_wrapped('The rows have %s, which was allowed for.', text_counted(info.fixed_sums, 'fixed sum'));
  end
  print_left_out(info.p, info.columns, name_of);
  if info.close
    print_wrapped('The choice was close: %s would come next. Compare ppca_fit(X, info, %d).', ...
                  text_counted(info.rival, 'factor'), info.rival);
  end
end
