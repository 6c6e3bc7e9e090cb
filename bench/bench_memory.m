function bench_memory()
%BENCH_MEMORY Peak memory beyond X, on Linux.
%   The Makefile runs it in an Octave whose allocator returns freed blocks at once. Otherwise memory
%   that was freed earlier would hide what a call uses.
  warning('off', 'all');
  fprintf('%-38s %19s %8s\n', 'ppca_sbic, peak memory beyond X', 'MB', 'target');
  X = round(10 * clear_data(4e6, 50, 5, 1));
  for name = {'double', 'single', 'int16'}
    used = extra_megabytes(cast(X, name{1}));
    fprintf('%-38s %19.1f %s\n', ['4e6 x 50, ' name{1}], used, verdict(used, 64));
  end
  for row = growth_cases().'
    [name, make] = row{1:2};
    fprintf('%-38s %9.1f %9.1f\n', name, extra_megabytes(make(1)), extra_megabytes(make(10)));
  end
  clear X
  factors = @(X, k) extra_megabytes(X, @(X) assert(ppca_fit(X, k, 'Noise', 'diagonal').k, k));
  wide = [factors(clear_data(200, 2e4, 5, 1), 5), factors(clear_data(200, 2e5, 5, 1), 5)];
  fprintf('%-38s %9.1f %9.1f %s\n', '5 factors, 200 x 2e4 -> 2e5', wide, ...
          verdict(wide(2) / wide(1), 12));
  gaps = @(X) extra_megabytes(X + 0 ./ (rand(size(X)) > 0.1), @(X) assert(ppca_fit(X, 5).k, 5));
  wide = [gaps(clear_data(200, 1e4, 5, 1)), gaps(clear_data(200, 1e5, 5, 1))];
  fprintf('%-38s %9.1f %9.1f %s\n', 'PPCA, 10% missing, 200 x 1e4 -> 1e5', wide, ...
          verdict(wide(2) / wide(1), 12));
  used = factors(sparse_data(1e5, 2e4, 20, 0.01), 20);
  fprintf('%-38s %19.1f %s\n', '20 factors, sparse 1e5 x 2e4', used, verdict(used, 500));
  used = extra_megabytes(clear_items(20000, 300, 10), ...
                         @(X) assert(isfinite(ppca_fit(X, 10, 'Estimator', 'dwls').chisq)));
  fprintf('%-38s %19.1f %s\n', 'dwls and its test, 20000 x 300 items', used, verdict(used, 1000));
end

function megabytes = extra_megabytes(X, work)
  if nargin < 2
    work = @(X) assert(ppca_sbic(X), 5);
  end
  stream = fopen('/proc/self/clear_refs', 'w');
  fprintf(stream, '5');
  fclose(stream);
  before = status('VmRSS');
  work(X);
  megabytes = max(status('VmHWM') - before, 0) / 1024;
end

function kilobytes = status(name)
  kilobytes = str2double(regexp(fileread('/proc/self/status'), [name ':\s*(\d+)'], 'tokens', 'once'));
end
