function make(target)
%MAKE Build or install the package from inside Octave or MATLAB.
%   MAKE builds the MEX files in this folder. Then add the folder inst to the path.
%   MAKE INSTALL, in Octave, installs the package for you. Then run pkg load ppca-sbic.
%   Both need gcc, clang or MinGW-w64, and nothing else. doc/installing.md says what has been tried
%   on each platform.
  in_octave = exist('OCTAVE_VERSION', 'builtin');
  if nargin > 0 && ~(in_octave && strcmp(target, 'install'))
    error('ppca_sbic:usage', 'Run make to build in this folder or, in Octave only, make install.');
  end
  clear('functions'); % a MEX file that is loaded cannot be replaced
  root = fileparts(mfilename('fullpath'));
  previous = cd(root);
  restore_folder = onCleanup(@() cd(previous));
  if nargin > 0
    install(root);
  else
    build(root, in_octave);
  end
end

function build(root, in_octave)
  tools = fullfile(root, 'tools', 'mex');
  addpath(tools);
  restore_path = onCleanup(@() rmpath(tools));
  if in_octave
    build_in_octave();
  else
    build_in_matlab();
  end
  fprintf('Built. Now: addpath(''%s'')\n', fullfile(root, 'inst'));
end

function install(root)
  % Only Debian's pkg takes a folder, so it is given a tarball.
  cd(fullfile(root, 'tools'));
  folder = tempname();
  mkdir(folder);
  remover = onCleanup(@() remove_folder(folder));
  tarball = pack_package(folder);
  fprintf('Building and installing ppca-sbic ...\n');
  pkg('install', '-local', tarball);
  fprintf('Installed. Now: pkg load ppca-sbic\n');
end

function remove_folder(folder)
  confirm_recursive_rmdir(false, 'local');
  [~] = rmdir(folder, 's');
end
