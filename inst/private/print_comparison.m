function print_comparison(result)
%PRINT_COMPARISON Each criterion's choice.
  info = result.selection;
  print_wrapped('The number of components in %s of %s:', counted(info.n, 'row'), ...
                counted(info.p, 'column'));
  fprintf('\n  %-18s %5s\n', 'method', 'k');
  for name = fieldnames(result.k).'
    fprintf('  %-18s %5d\n', method_label(name{1}), result.k.(name{1}));
  end
  fprintf('\n');
  if isequal(info.noise_names, {'isotropic'})
    print_wrapped(['The likelihood criteria assume equal noise in all columns, and overshoot ' ...
                   'without it. fa_sbic does not assume it.']);
  else
    print_wrapped('sBIC, BIC and AIC range over the noise structures: %s.', ...
                  strjoin(info.noise_names, ', '));
  end
end
