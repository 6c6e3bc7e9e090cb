function yes = draw_by_gnuplot(canvas)
%DRAW_BY_GNUPLOT Whether Octave draws this figure with gnuplot.
  yes = exist('OCTAVE_VERSION', 'builtin') && strcmp(graphics_toolkit(canvas), 'gnuplot');
end
