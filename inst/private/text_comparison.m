function blocks = text_comparison(result, name_of)
%TEXT_COMPARISON Each criterion's choice.
  info = result.selection;
  caption = sprintf('The number of components in %s of %s', text_counted(info.n, 'row'), ...
                    text_counted(info.p, 'column'));
  head = {'method', 'k'};
  rows = [cellfun(@text_method, fieldnames(result.k), 'UniformOutput', false), ...
          cellfun(@(k) sprintf('%d', k), struct2cell(result.k), 'UniformOutput', false)];
  lines = [{[caption ':'], ''}, text_lines('  %-18s %5s', [head; rows])];
  blocks = {text_table(caption, head, rows, lines), ''};
  if any(isfield(result.k, {'sbic', 'bic', 'aic', 'minka', 'pesel', 'ng'}))
    blocks = [blocks, likelihood_caveats(result.k, info)];
  end
  if isfield(result, 'note') && ~isempty(result.note)  % which comparisons of older releases lack
    blocks{end + 1} = result.note;
  end
  blocks = [blocks, text_treatment(info, info.p, name_of)];
end

function blocks = likelihood_caveats(k, info)
  blocks = {};
  if isequal(info.noise_names, {'isotropic'})
    blocks{end + 1} = sprintf(['The likelihood criteria assume equal noise in all columns, and overshoot ' ...
                               'without it. %s does not assume it.'], text_noise_remedy(info));
  else
    blocks{end + 1} = sprintf('sBIC, BIC and AIC range over the noise structures: %s.', ...
                              strjoin(info.noise_names, ', '));
  end
  if isfield(k, 'choose')
    blocks{end + 1} = sprintf(['They count every dimension that the data support, and ppca_choose only the ' ...
                               'clear factors.']);
  end
end
