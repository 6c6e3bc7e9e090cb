function make()
%MAKE Build the MEX file from inside Octave or MATLAB.
%   Run it in this folder, then add the folder inst to the path. It needs a C11
%   compiler with POSIX threads, OpenBLAS and LAPACKE. MATLAB is untested.
  previous = cd(fileparts(mfilename('fullpath')));
  restore = onCleanup(@() cd(previous));
  sources = [c_files('mex'), c_files(fullfile('core', 'src', '*'))];
  common = {['-I' fullfile('core', 'include')], ['-I' fullfile('core', 'src')], '-D_GNU_SOURCE'};
  flags = '-std=c11 -O3 -ffp-contract=fast -pthread';
  target = fullfile('inst', 'private');
  clear('functions');

  if exist('OCTAVE_VERSION', 'builtin')
    given = getenv('CFLAGS');
    restore_flags = onCleanup(@() set_cflags(given));
    set_cflags(flags);
    status = mex(common{:}, sources{:}, '-llapacke', '-lopenblas', '-lpthread', ...
                 '-o', fullfile(target, 'ppca_gateway.mex'));
    if status ~= 0
      error('ppca_sbic:build', 'make: the MEX file did not build. See the messages above.');
    end
  else
    % MATLAB's own BLAS has 64-bit integers under the same names, and would capture the calls
    % unless OpenBLAS is linked statically and hidden.
    libraries = ['-Wl,--exclude-libs,ALL -l:liblapacke.a -l:libopenblas.a -lgfortran -lut -lm ' ...
                 '-pthread'];
    mex('-largeArrayDims', common{:}, ['CFLAGS=$CFLAGS ' flags], 'COPTIMFLAGS=-O3', ...
        ['LINKLIBS=$LINKLIBS ' libraries], '-outdir', target, '-output', 'ppca_gateway', sources{:});
  end
  fprintf('Built. Now: addpath(''%s'')\n', fullfile(pwd(), 'inst'));
end

function files = c_files(folder)
  % Relative names, which hold no space wherever the package lies.
  found = dir(fullfile(folder, '*.c'));
  files = fullfile(strrep({found.folder}, [pwd() filesep()], ''), {found.name});
end

function set_cflags(value)
  if isempty(value)
    unsetenv('CFLAGS');
  else
    setenv('CFLAGS', value);
  end
end
