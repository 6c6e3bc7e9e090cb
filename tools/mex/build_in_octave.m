function build_in_octave()
%BUILD_IN_OCTAVE Build the MEX files of the package in the current folder, with no make and no shell.
  compiler = octave_compiler();
  [blas_flags, libraries] = choose_blas(compiler);
  [folder, remover] = scratch_folder();
  [gateway, ~, readstat] = mex_sources();
  sources = [gateway, readstat];
  objects = arrayfun(@(i) sprintf('%s/%d.o', folder, i), 1:numel(sources), 'UniformOutput', false);
  commands = cell(size(sources));
  for i = 1:numel(sources)
    hidden = repmat('-fvisibility=hidden', 1, startsWith(sources{i}, 'core/') && ~ispc());
    commands{i} = strjoin({compiler, blas_flags, hidden, sources{i}, '-o', objects{i}, '2>&1'});
  end
  output = run_side_by_side(commands);
  built = all(cellfun(@isfile, objects));
  if built
    [built, output] = link('ppca_gateway', objects(1:numel(gateway)), libraries);
  end
  if built
    [built, output] = link('ppca_readstat', objects(numel(gateway) + 1:end), '');
  end
  if ~built
    error('ppca_sbic:build', '%s\nppca-sbic did not build.', output);
  end
end

function [built, output] = link(name, objects, libraries)
  [built, output] = run_mkoctfile(['--mex ' strjoin(objects) ' ' libraries ' -o inst/private/' name '.mex']);
end

function output = run_side_by_side(commands)
  % Twice as many as there are cores, since a slow one holds up the start of those behind it.
  window = 2 * nproc();
  streams = zeros(size(commands));
  output = '';
  for i = 1:numel(commands) + window
    if i > window
      output = [output, fread(streams(i - window), [1 Inf], 'char=>char')];
      pclose(streams(i - window));
    end
    if i <= numel(commands)
      streams(i) = popen(commands{i}, 'r');
    end
  end
end
