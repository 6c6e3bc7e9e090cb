function file_report(file, page, observations)
%FILE_REPORT From a file to an HTML report. The arguments are texts, as make report gives them.
%   Without a FILE it takes the package's ability tests. Without a PAGE, that is the file's name with
%   .html, in the current folder. OBSERVATIONS is the number behind a matrix of covariances.
  if nargin < 1 || isempty(file)
    file = fullfile(fileparts(which('ppca_dataset')), 'data', 'holzinger.csv');
  end
  if nargin < 2 || isempty(page)
    [~, name] = fileparts(file);
    page = [name '.html'];
  end
  options = {};
  if nargin > 2 && ~isempty(observations)
    options = {'Nobs', str2double(observations)};
  end
  try
    result = ppca_report(file, page, options{:});
  catch problem
    explain(problem);
  end
  ppca_summary(result.choice);
  fprintf('The report is in %s\n', page);
end

function explain(problem)
  % The package's refusals in the terms of make. A final newline keeps Octave from adding a traceback.
  if ~strncmp(problem.identifier, 'ppca_sbic:', 10)
    rethrow(problem);
  end
  message = strrep(problem.message, '''Nobs''', 'N');
  if ~isempty(strfind(problem.message, 'Give ''Nobs'''))
    message = [message ' For example: make report FILE=... N=200'];
  end
  error(problem.identifier, '%s\n', message);
end
