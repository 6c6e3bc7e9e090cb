function print_selection(info, name_of)
%PRINT_SELECTION The winner, how sure it is, its rivals, and what was assumed.
  [~, ~, assumption] = text_noise(info.noise_names{info.noise});
  [counted, weighting] = text_rows(info);
  print_wrapped('The sBIC chooses %s for %s of %s.', model_phrase(info, info.k, info.noise), ...
                counted, text_counted(info.p, 'column'));
  if ~isempty(weighting)
    print_wrapped('%s', weighting);
  end
  chance = info.posterior(info.k + 1, info.noise);
  verdicts = {'an open question', 'the likeliest, but not certain', 'a clear choice'};
  print_wrapped('Its posterior probability is %s: %s.', percent(chance), ...
                verdicts{1 + (chance >= 0.6) + (chance >= 0.95)});
  print_ranking(info);

  [~, best] = max(reshape(info.bic.', [], 1));
  [c, row] = ind2sub(size(info.bic.'), best);
  print_wrapped('BIC would choose %s.', model_phrase(info, row - 1, c));
  if ~isscalar(info.noise_names)
    print_wrapped('Of the %d noise structures, the winner says that %s.', ...
                  numel(info.noise_names), assumption);
  elseif strcmp(info.noise_names{1}, 'isotropic') && ~info.swapped
    print_wrapped('Assumed: %s. If in doubt, use fa_sbic.', assumption);
  else
    print_wrapped('Assumed: %s.', assumption);
  end
  print_caveats(info);
  print_treatment(info, info.p, name_of);
end

function text = model_phrase(info, k, c)
  [noun, family] = text_noise(info.noise_names{c});
  text = sprintf('%s (%s)', text_counted(k, noun), family);
end

function text = percent(chance)
  if chance > 0.999
    text = '>99.9%';
  elseif chance < 0.001
    text = '<0.1%';
  else
    text = sprintf('%.1f%%', 100 * chance);
  end
end

function print_ranking(info)
  [~, first] = unique(info.groups.', 'rows', 'first');
  listed = ~isnan(info.scores) & ismember(1:size(info.scores, 2), first);
  cells = find(listed(:));
  [~, order] = sortrows([-reshape(info.posterior(cells), [], 1), -reshape(info.scores(cells), [], 1)]);
  fprintf('\n%5s  %-20s %14s %10s %14s\n', 'k', 'noise', 'sBIC', 'posterior', 'BIC');
  for at = cells(order(1:min(end, 5))).'
    [row, c] = ind2sub(size(info.scores), at);
    fprintf('%5d  %-20s %14.2f %10s %14.2f\n', row - 1, info.noise_names{c}, info.scores(at), ...
            percent(info.posterior(at)), info.bic(at));
  end
  fprintf('\n');
end

function print_caveats(info)
  at = sub2ind(size(info.scores), info.k + 1, info.noise);
  caveats = {
    info.swapped,                       'The data are wide, so rows and columns swapped roles.'
    info.incomplete,                    'Missing values were handled by EM.'
    strcmp(info.resolved, 'project'),   sprintf('The data were projected onto their rank, %d.', info.rank)
    strcmp(info.resolved, 'noisefree'), sprintf('The data have rank %d and no noise.', info.rank)
    info.heywood(at) > 0,               sprintf('At the floor (a Heywood case): %s.', ...
                                                text_counted(info.heywood(at), 'noise variance'))
    ~info.converged(at),                'The winning fit did not converge.'
    info.k > 0 && info.k + 1 == size(info.scores, 1) && isfinite(info.scores(at)), ...
                                        'The winner is the largest candidate.'
  };
  for text = caveats([caveats{:, 1}], 2).'
    print_wrapped('%s', text{1});
  end
end
