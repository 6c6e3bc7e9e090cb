function text = verdict(value, target)
%VERDICT Whether a value is within its target, or nothing if it has none.
  outcomes = {'MISSED', 'met'};
  text = '';
  if isfinite(target)
    text = sprintf('%8.3g %s', target, outcomes{1 + (value <= target)});
  end
end
