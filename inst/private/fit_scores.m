function fit_scores(ax, scores)
%FIT_SCORES Set the y axis round the finite scores, with room for a marker.
  scores = scores(isfinite(scores));
  if ~isempty(scores)
    margin = max([0.08 * (max(scores) - min(scores)), 1e-9 * max(abs(scores)), realmin]);
    set(ax, 'YLim', [min(scores) - margin, max(scores) + margin]);
  end
end
