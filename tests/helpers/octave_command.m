function [program, arguments_list] = octave_command()
%OCTAVE_COMMAND How to start another Octave with this copy of the package on its path.
  program = fullfile(OCTAVE_HOME(), 'bin', 'octave-cli');
  arguments_list = {'--norc', '--no-history', '--quiet', '--path', fileparts(which('ppca_sbic'))};
end
