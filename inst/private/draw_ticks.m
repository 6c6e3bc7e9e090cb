function draw_ticks(ax, first, last)
%DRAW_TICKS Span the x axis over whole numbers from FIRST to LAST, with a few round ticks.
  steps = reshape([1; 2; 5] * 10 .^ (0:9), 1, []);
  step = steps(find((last - first) ./ steps <= 8, 1));
  margin = max(0.6, (last - first) / 50);
  set(ax, 'XLim', [first - margin, last + margin], 'XTick', step * ceil(first / step):step:last);
end
