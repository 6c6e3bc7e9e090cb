function print_comparison(result, name_of)
%PRINT_COMPARISON Each criterion's choice.
  info = result.selection;
  print_wrapped('The number of components in %s of %s:', text_counted(info.n, 'row'), ...
                text_counted(info.p, 'column'));
  fprintf('\n  %-18s %5s\n', 'method', 'k');
  for name = fieldnames(result.k).'
    fprintf('  %-18s %5d\n', text_method(name{1}), result.k.(name{1}));
  end
  fprintf('\n');
  if any(isfield(result.k, {'sbic', 'bic', 'aic', 'minka', 'pesel', 'ng'}))
    print_likelihood_caveats(result.k, info.noise_names);
  end
  print_treatment(info, info.p, name_of);
end

function print_likelihood_caveats(k, noise_names)
  if isequal(noise_names, {'isotropic'})
    print_wrapped(['The likelihood criteria assume equal noise in all columns, and overshoot ' ...
                   'without it. fa_sbic does not assume it.']);
  else
    print_wrapped('sBIC, BIC and AIC range over the noise structures: %s.', strjoin(noise_names, ', '));
  end
  if isfield(k, 'choose')
    print_wrapped(['They count every dimension that the data support, and ppca_choose only the ' ...
                   'clear factors.']);
  end
end
