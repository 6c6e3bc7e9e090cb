function command = octave_compiler()
%OCTAVE_COMPILER The start of a command that compiles a C file for this Octave.
  [~, flags] = mex_sources();
  command = strjoin({setting('CC'), '-c', setting('CPICFLAG'), setting('CPPFLAGS'), ...
                     setting('INCFLAGS'), flags, getenv('CFLAGS')});
  if ispc()
    command = with_unaligned_moves(command);
  end
end

function value = setting(name)
  [found, value] = run_mkoctfile(['-p ' name]);
  if ~found
    error('ppca_sbic:build', ['%s\nppca-sbic needs mkoctfile and a C compiler. They come with ' ...
          'octave-dev on Debian and Ubuntu, and with octave-devel on Fedora.'], value);
  end
end

function command = with_unaligned_moves(command)
  % core/src/base/simd.c says why. Assemblers before binutils 2.38 lack the option.
  [folder, remover] = scratch_folder();
  extended = [command ' -Wa,-muse-unaligned-vector-move -DPPCA_UNALIGNED_MOVES'];
  [status, ~] = system([extended ' core/src/base/simd.c -o ' folder '/simd.o 2>&1']);
  if status == 0
    command = extended;
  end
end
