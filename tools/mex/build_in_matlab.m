function build_in_matlab()
%BUILD_IN_MATLAB Build the MEX files of the package in the current folder, on MATLAB's own BLAS.
  [gateway, flags, readstat] = mex_sources();
  flags = [flags ' -DPPCA_HOST_BLAS'];
  system_libraries = {};
  if ispc()
    require_mingw();
    flags = [flags ' -DPPCA_NO_UNDERSCORE'];
  else
    system_libraries = {'LINKLIBS=$LINKLIBS -ldl -pthread'};
  end
  options = {'-silent', '-largeArrayDims', '-Icore/include', '-Icore/src', ...
             ['CFLAGS=$CFLAGS ' flags], 'COPTIMFLAGS=-O3'};
  build('ppca_gateway', gateway, options, [{'-lmwlapack', '-lmwblas'}, system_libraries]);
  build('ppca_readstat', readstat, options, system_libraries);
end

function build(name, sources, options, libraries)
  % mex tells the language from the sources. So the first is left for the command that links, which
  % might otherwise take the setup for C++.
  [folder, remover] = scratch_folder();
  objects = cell(1, numel(sources) - 1);
  for i = 1:numel(objects)
    % mex names an object after its source alone, and our folders share some names.
    place = fullfile(folder, num2str(i));
    mkdir(place);
    mex(options{:}, '-c', '-outdir', place, sources{i + 1});
    [~, stem] = fileparts(sources{i + 1});
    object = dir(fullfile(place, [stem '.o*']));
    [~, ~, ending] = fileparts(object.name);
    objects{i} = [place ending]; % short, for the length of the link command
    movefile(fullfile(place, object.name), objects{i});
  end
  mex(options{:}, '-outdir', fullfile('inst', 'private'), '-output', name, sources{1}, ...
      objects{:}, libraries{:});
end

function require_mingw()
  compiler = mex.getCompilerConfigurations('C', 'Selected');
  if isempty(compiler) || isempty(regexpi(compiler(1).Name, 'mingw', 'once'))
    error('ppca_sbic:build', ['ppca-sbic needs the MinGW-w64 compiler. Install it from the ' ...
          'Add-On Explorer, and select it with mex -setup C.']);
  end
end
