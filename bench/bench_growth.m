function bench_growth(~)
%BENCH_GROWTH Time at ten times the rows, and at ten times the columns.
  fprintf('%-38s %19s %7s %8s\n', 'ppca_sbic, growing tenfold', 'seconds', 'ratio', 'target');
  for row = growth_cases().'
    [name, make, target] = row{:};
    [small, large] = deal(make(1), make(10));
    times = median_times(5, @() assert(ppca_sbic(small), 5), @() assert(ppca_sbic(large), 5));
    ratio = times(2) / times(1);
    fprintf('%-38s %9.3g %9.3g %7.1f %s\n', name, times, ratio, verdict(ratio, target));
    fflush(stdout);
  end
end
