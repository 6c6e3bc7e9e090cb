function text = text_plausible(info)
%TEXT_PLAUSIBLE Such as 'Probably 2 factors (58%); 5 is plausible too (27%)', for a choice.
  share = @(k) sprintf('%d%%', min(round(100 * info.probability(k + 1)), 99));
  text = sprintf('Probably %s (%s)', text_counted(info.k, 'factor'), share(info.k));
  others = info.plausible(2:end);
  if isscalar(others)
    text = sprintf('%s; %d is plausible too (%s)', text, others, share(others));
  elseif ~isempty(others)
    text = sprintf('%s; also plausible are %s', text, ...
                   text_first_few(others, @(k) sprintf('%d (%s)', k, share(k)), 5));
  end
end
