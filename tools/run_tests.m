function run_tests(c_tests)
%RUN_TESTS Run the C test program, if named, and the installed package's test blocks, and count them.
%   The environment variable ONLY keeps just the test files whose names contain it. Processes with one
%   empty folder in PPCA_TEST_CLAIMS share the files, and leave their counts there.
  only = getenv('ONLY');
  counts = [0 0 0];
  claims = getenv('PPCA_TEST_CLAIMS');
  if isempty(only) && nargin > 0 && claim(claims, 'core')
    counts = run_c_tests(c_tests);
  end
  folder = fullfile(fileparts(which('ppca_sbic')), 'tests');
  addpath(fullfile(folder, 'helpers'));
  for file = dir(fullfile(folder, ['test_*' only '*.m'])).'
    if claim(claims, file.name)
      counts = counts + run_blocks(fullfile(folder, file.name));
    end
  end
  if ~isempty(claims)
    dlmwrite(fullfile(claims, sprintf('counts.%d', getpid())), counts, ' ');
    return
  end
  fprintf('%d passed, %d failed', counts(1:2));
  if counts(3) > 0
    fprintf(', %d skipped', counts(3));
  end
  fprintf('\n');
  exit(double(counts(2) > 0 || counts(1) == 0));
end

function is_mine = claim(claims, name)
  % Only one process can make a link of this name.
  is_mine = isempty(claims) || symlink(name, fullfile(claims, name)) == 0;
end

function counts = run_c_tests(program)
  [status, output] = system([program ' 2>&1']);
  passed = numel(strfind(output, '[       OK ]'));
  failed = max(numel(strfind(output, '[ RUN      ]')) - passed, status ~= 0);
  if failed > 0
    fprintf('%s\n', output);
  end
  counts = [passed, failed, 0];
  report('core', counts);
end

function counts = run_blocks(file)
  % A broken %!shared or %!function block is logged but not counted, so read the log too.
  log = evalc('[passed, total, ~, ~, absent, skipped] = test(file, ''quiet'', stdout);');
  failed = max([total - passed, numel(strfind(log, '!!!!! ')), total == 0]);
  if failed > 0
    % The values of the shared variables, which follow a failure, would bury it.
    fprintf('%s\n', regexprep(log, 'shared variables .*?(?=\n\*{5} |$)', ''));
  end
  counts = [passed, failed, absent + skipped];
  [~, name] = fileparts(file);
  report(name, counts);
end

function report(name, counts)
  fprintf('  %-28s ok %3d   not ok %d   skipped %d\n', name, counts);
  fflush(stdout);
end
