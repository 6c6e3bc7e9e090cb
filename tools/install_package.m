% octave tools/install_package.m TARBALL [FOLDER]
% Installs the package for the user, or into FOLDER.
arguments_given = argv();
tarball = make_absolute_filename(arguments_given{1});
addpath(fileparts(mfilename('fullpath')));
if numel(arguments_given) > 1
  use_package_folder(arguments_given{2});
end
cd(tempdir());
pkg('install', '-local', tarball);
if isscalar(arguments_given)
  fprintf('Installed. In Octave: pkg load ppca-sbic\n');
end
