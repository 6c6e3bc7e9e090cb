function blocks = text_selection(info, name_of)
%TEXT_SELECTION The winner, how sure it is, its rivals, and what was assumed.
  [~, ~, assumption] = text_noise(info.noise_names{info.noise});
  [counted, weighting] = text_rows(info);
  blocks = {};
  blocks{end + 1} = sprintf('The sBIC chooses %s for %s of %s.', model_phrase(info, info.k, info.noise), ...
                            counted, text_counted(info.p, 'column'));
  if ~isempty(weighting)
    blocks{end + 1} = weighting;
  end
  chance = info.posterior(info.k + 1, info.noise);
  verdicts = {'an open question', 'the likeliest, but not certain', 'a clear choice'};
  blocks{end + 1} = sprintf('Its posterior probability is %s: %s.', percent(chance), ...
                            verdicts{1 + (chance >= 0.6) + (chance >= 0.95)});
  blocks = [blocks, {'', ranking(info), ''}];

  [~, best] = max(reshape(info.bic.', [], 1));
  [c, row] = ind2sub(size(info.bic.'), best);
  blocks{end + 1} = sprintf('BIC would choose %s.', model_phrase(info, row - 1, c));
  if ~isscalar(info.noise_names)
    blocks{end + 1} = sprintf('Of the %d noise structures, the winner says that %s.', ...
                              numel(info.noise_names), assumption);
  elseif strcmp(info.noise_names{1}, 'isotropic') && ~info.swapped
    blocks{end + 1} = sprintf('Assumed: %s. If in doubt, use %s.', assumption, text_noise_remedy(info));
  else
    blocks{end + 1} = sprintf('Assumed: %s.', assumption);
  end
  blocks = [blocks, caveats_of(info), text_treatment(info, info.p, name_of)];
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

function block = ranking(info)
  [~, first] = unique(info.groups.', 'rows', 'first');
  listed = ~isnan(info.scores) & ismember(1:size(info.scores, 2), first);
  cells = find(listed(:));
  [~, order] = sortrows([-reshape(info.posterior(cells), [], 1), -reshape(info.scores(cells), [], 1)]);
  head = {'k', 'noise', 'sBIC', 'posterior', 'BIC'};
  rows = cell(0, 5);
  for at = cells(order(1:min(end, 5))).'
    [row, c] = ind2sub(size(info.scores), at);
    rows(end + 1, :) = {sprintf('%d', row - 1), info.noise_names{c}, sprintf('%.2f', info.scores(at)), ...
                        percent(info.posterior(at)), sprintf('%.2f', info.bic(at))};
  end
  block = text_table('The best models by the sBIC', head, rows, ...
                     text_lines('%5s  %-20s %14s %10s %14s', [head; rows]));
end

function blocks = caveats_of(info)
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
  blocks = caveats([caveats{:, 1}], 2).';
end
