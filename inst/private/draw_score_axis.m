function draw_score_axis(ax, scores)
%DRAW_SCORE_AXIS Set the y axis round the finite scores, with room for a marker.
  scores = scores(isfinite(scores));
  if ~isempty(scores)
    margin = max([0.08 * (max(scores) - min(scores)), 1e-9 * max(abs(scores)), realmin]);
    set(ax, 'YLim', [min(scores) - margin, max(scores) + margin]);
  end
end
