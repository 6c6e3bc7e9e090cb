function pre_install(~)
%PRE_INSTALL Build the MEX file. Octave's pkg calls this in the unpacked package.
%   The objects go to a fresh folder, so that none from another Octave is reused.
  objects = tempname();
  mkoctfile_path = fullfile(OCTAVE_EXEC_HOME(), 'bin', 'mkoctfile');
  [status, output] = system(sprintf( ...
    'MAKEFLAGS= make -s -j%d mex BUILD=''%s'' MKOCTFILE=''%s'' 2>&1; code=$?; rm -rf ''%s''; exit $code', ...
    nproc(), objects, mkoctfile_path, objects));
  if status ~= 0
    error('ppca_sbic:build', ['%s\nppca-sbic did not build. It needs make, a C compiler, and the ' ...
          'headers of Octave, OpenBLAS and LAPACKE. On Debian or Ubuntu:\n' ...
          '  sudo apt-get install make octave-dev libopenblas-dev liblapacke-dev\n'], output);
  end
end
