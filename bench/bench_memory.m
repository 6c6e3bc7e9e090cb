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
end

function megabytes = extra_megabytes(X)
  stream = fopen('/proc/self/clear_refs', 'w');
  fprintf(stream, '5');
  fclose(stream);
  before = status('VmRSS');
  assert(ppca_sbic(X), 5);
  megabytes = max(status('VmHWM') - before, 0) / 1024;
end

function kilobytes = status(name)
  kilobytes = str2double(regexp(fileread('/proc/self/status'), [name ':\s*(\d+)'], 'tokens', 'once'));
end
