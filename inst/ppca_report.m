function result = ppca_report(source, file, varargin)
%PPCA_REPORT From data or a file to one HTML page with the whole analysis.
%   PPCA_REPORT(SOURCE, FILE)
%   RESULT = PPCA_REPORT(SOURCE, FILE, NAME, VALUE, ...)
%
%   SOURCE is the name of a file for PPCA_READ, or data as for PPCA_CHOOSE. The
%   page FILE shows what was read and left out, every warning, the choice of k
%   beside other rules, the rotated loadings, fit and reliability, the plots, a
%   methods paragraph, and the calls that reproduce it. It needs no other file,
%   and its tables paste into a word processor. Without a graphics toolkit it has
%   no figures. If the analysis fails, an existing FILE stays as it was.
%
%   The options are those of PPCA_READ, PPCA_CHOOSE and PPCA_FIT, and:
%     K        The number of factors to fit, in place of the chosen one.
%     Methods  The rules to show beside the choice, as for PPCA_COMPARE.
%     Rotate   As for PPCA_FIT, but 'oblimin' by default.
%     Columns  The only columns to analyse, by name or number. Without it, those
%              of a file that only number the rows are left out.
%     Nobs     The number of observations. A file that holds a triangle or a
%              symmetric matrix is taken for covariances, and needs it.
%
%   RESULT has these fields; one whose function refused the data is [].
%     choice, model, assessment, comparison
%               From PPCA_CHOOSE, PPCA_FIT, PPCA_ASSESS and PPCA_COMPARE.
%     warnings  The text of each warning.
%     calls     The lines of code that reproduce the analysis.
%     file      FILE.
%
%   Example:
%     [X, names] = ppca_dataset('holzinger');
%     file = [tempname() '.html'];
%     result = ppca_report(X, file, 'Names', names);
%     ppca_summary(result.model)
%     delete(file);
%
%   See also PPCA_READ, PPCA_CHOOSE, PPCA_FIT, PPCA_SUMMARY, PPCA_PLOT.

  caller = 'ppca_report';
  check_count(caller, nargin, 2, Inf, 'source, file, ...');
  [file, is_text] = text_of(file);
  if ~is_text
    fail(caller, 'type', 'the second argument must be the name of the page, such as ''report.html''.');
  end
  given = options_parse(caller, varargin);
  source = text_of(source);
  report_check_file(file, source);

  report_warnings('start');
  finish = onCleanup(@() report_warnings('stop'));
  data = report_data(source, given);
  analysis = report_analysis(data);
  analysis.warnings = warnings_so_far(data);
  report_write(file, report_html(report_contents(data, analysis, report_figures(data, analysis))));
  if nargout > 0
    result = rmfield(analysis, 'refusals');
    result.file = file;
  end
end

function texts = warnings_so_far(data)
  kept = report_warnings('stop');
  if ~isempty(data.identifiers)
    % The reader says that these columns are in X, which is no longer so.
    kept(strcmp(kept(:, 1), 'ppca_sbic:identifier') & strncmp(kept(:, 2), 'ppca_read:', 10), :) = [];
  end
  texts = reshape(unique(kept(:, 2), 'stable'), [], 1);
end
