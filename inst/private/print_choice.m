function print_choice(info, name_of)
%PRINT_CHOICE The clear and the minor factors, what was done to the data, and any doubt.
  text = sprintf('%s in %s of %s', text_counted(info.k, 'clear factor'), text_counted(info.n, 'row'), ...
                 text_counted(info.p, 'column'));
  minor = info.detected - info.k;
  if minor > 0
    forms = {'%s; %d more are detectable but minor', '%s; %d more is detectable but minor'};
    text = sprintf(forms{1 + (minor == 1)}, text, minor);
  end
  print_wrapped('%s.', text);
  print_prepared(info.prepared, name_of, info.columns, info.missing);
  if info.repeats > 0
    print_wrapped('Copies of rows were not counted (%d of the %d).', info.repeats, info.n);
  end
  
  if info.noise_free
    print_wrapped('The data have rank %d and no noise.', info.k);
  end
  if info.fixed_sums > 0
    print_wrapped('The rows have %s, which was allowed for.', text_counted(info.fixed_sums, 'fixed sum'));
  end
  print_left_out(info.p, info.columns, name_of);
  if info.close
    print_wrapped('The choice was close: %s would be nearly as good. Compare the two fits.', ...
                  text_counted(info.rival, 'factor'));
  end
end
