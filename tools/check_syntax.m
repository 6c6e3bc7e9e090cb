% octave tools/check_syntax.m
% Fails if any .m file of the project has syntax that MATLAB rejects.
addpath(fileparts(mfilename('fullpath')));
files = files_below('.', '.m');
problems = {};
for file = files
  problems = [problems, matlab_objections(file{1}, startsWith(file{1}, './inst/'))];
end
fprintf('%s\n', problems{:});
fprintf('%d .m files checked, %d problems\n', numel(files), numel(problems));
exit(double(~isempty(problems) || isempty(files)));
