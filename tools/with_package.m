% octave tools/with_package.m FOLDER FILE.m [ARGUMENT ...]
% Loads the package that is installed in FOLDER, and calls the function in FILE.m.
arguments_given = argv();
addpath(fileparts(mfilename('fullpath')));
use_package_folder(arguments_given{1});
pkg('load', 'ppca-sbic');
[script_folder, script_name] = fileparts(make_absolute_filename(arguments_given{2}));
addpath(script_folder);
if ~strncmp(which('ppca_sbic'), pkg('prefix'), numel(pkg('prefix')))
  error('another copy of the package hides the one in %s', arguments_given{1});
end
set(0, 'DefaultFigureVisible', 'off');
warning('off', 'Octave:gnuplot-graphics');
feval(script_name, arguments_given{3:end});
