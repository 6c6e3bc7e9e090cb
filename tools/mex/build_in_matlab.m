function build_in_matlab()
%BUILD_IN_MATLAB Build the MEX files of the package in the current folder, on MATLAB's own BLAS.
  [gateway, flags, readstat] = mex_sources();
  sources = [gateway, readstat];
  flags = [flags ' -DPPCA_HOST_BLAS'];
  libraries = {'-lmwlapack', '-lmwblas'};
  if ispc()
    require_mingw();
    flags = [flags ' -DPPCA_NO_UNDERSCORE'];
  else
    libraries{end + 1} = 'LINKLIBS=$LINKLIBS -ldl -pthread';
  end
  common = {'-silent', '-largeArrayDims'};
  [folder, remover] = scratch_folder();
  objects = cell(size(sources));
  for i = 1:numel(sources)
    % mex names an object after its source alone, and our folders share some names.
    place = fullfile(folder, num2str(i));
    mkdir(place);
    mex(common{:}, '-c', '-Icore/include', '-Icore/src', ['CFLAGS=$CFLAGS ' flags], ...
        'COPTIMFLAGS=-O3', '-outdir', place, sources{i});
    object = dir(fullfile(place, '*.o*'));
    [~, ~, ending] = fileparts(object.name);
    objects{i} = [place ending]; % short, for the length of the link command
    movefile(fullfile(place, object.name), objects{i});
  end
  common = [common, {'-outdir', fullfile('inst', 'private')}];
  mex(common{:}, '-output', 'ppca_gateway', objects{1:numel(gateway)}, libraries{:});
  mex(common{:}, '-output', 'ppca_readstat', objects{numel(gateway) + 1:end}, libraries{3:end});
end

function require_mingw()
  compiler = mex.getCompilerConfigurations('C', 'Selected');
  if isempty(compiler) || isempty(regexpi(compiler(1).Name, 'mingw', 'once'))
    error('ppca_sbic:build', ['ppca-sbic needs the MinGW-w64 compiler. Install it from the ' ...
          'Add-On Explorer, and select it with mex -setup C.']);
  end
end
