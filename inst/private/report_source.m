function blocks = report_source(data, analysis, name_of)
%REPORT_SOURCE The blocks on what a report read, and on what was left out.
  [model, info] = deal(analysis.model, data.reading);
  p = numel(model.mu);
  rows = cell(0, 2);
  if ~isempty(info)
    rows = on_file(info, data.sheet);
  end
  if data.has_rows
    size_text = sprintf('%s and %s, with %s', text_counted(size(data.X, 1), 'row'), text_counted(p, 'column'), ...
                        text_counted(sum(data.gaps), 'missing value'));
  elseif isstruct(data.X)
    size_text = sprintf('The moments of %s in %s', text_counted(p, 'column'), text_rows(model));
  else
    size_text = sprintf('The covariances or correlations of %s, from %s', text_counted(p, 'column'), ...
                        text_counted(data.options.Nobs, 'observation'));
  end
  rows(end + 1, :) = {'Data', size_text};
  rows(end + 1, :) = {'Analysed', sprintf('%s of %s: %s', text_rows(model), ...
                      text_counted(numel(model.columns), 'column'), text_first_few(model.columns, name_of, 30))};
  gone = with_list(cell(0, 2), 'Left out as sparse, constant or dependent', setdiff(1:p, model.columns), name_of);
  gone = with_list(gone, 'Left out as identifiers', 1:numel(data.identifiers), @(j) data.identifiers{j});
  if ~isempty(info)
    gone = with_list(gone, 'Left out as text', 1:numel(info.text_names), @(j) info.text_names{j});
    gone = with_list(gone, 'Lines passed over', 1:numel(info.skipped), ...
                     @(i) sprintf('%d (%s)', info.skipped(i), info.skipped_as{i}));
    if ~isempty(info.unread)
      gone(end + 1, :) = {'Taken as missing', text_counted(size(info.unread, 1), 'unreadable cell')};
    end
  end
  if isempty(gone)
    gone = {'Left out', 'No column'};
  end
  blocks = {text_table('', {}, [rows; gone], {})};
end

function rows = on_file(info, sheet)
  rows = {'File', info.file};
  if strcmp(info.encoding, 'workbook')
    rows(end + 1, :) = {'Read as', ['Sheet ' report_literal(sheet) ' of a workbook']};
  elseif any(strcmp(info.encoding, {'SPSS', 'Stata', 'SAS'}))
    rows(end + 1, :) = {'Read as', ['A data file of ' info.encoding]};
  elseif ~isempty(info.delimiter)
    separator = ['''' info.delimiter ''''];
    separator = strrep(strrep(separator, sprintf('''\t'''), 'tabs'), ''' ''', 'blanks');
    rows(end + 1, :) = {'Read as', sprintf('%s text, separated by %s, with the decimal mark ''%s''', ...
                                           info.encoding, separator, info.decimal)};
  end
  if info.triangle
    rows(end + 1, :) = {'Layout', 'One triangle of a symmetric matrix'};
  end
end

function rows = with_list(rows, label, items, describe)
  if ~isempty(items)
    rows(end + 1, :) = {label, text_first_few(items, describe, 100)};
  end
end
