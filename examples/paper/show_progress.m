function show_progress(done, total)
%SHOW_PROGRESS Print a percentage at every tenth of the work.
  if floor(10 * done / total) > floor(10 * (done - 1) / total)
    fprintf(' %d%%', round(100 * done / total));
    if done == total
      fprintf('\n');
    end
    if exist('OCTAVE_VERSION', 'builtin')
      fflush(stdout);
    end
  end
end
