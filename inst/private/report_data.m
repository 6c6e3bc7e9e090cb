function data = report_data(source, given)
%REPORT_DATA What a report analyses, from a file's name or from data.
%   DATA has X and its names; the options that remain; the calls that make X and names; the INFO of
%   PPCA_READ as reading, or [], and the sheet; the names of the identifiers that were left out;
%   whether it has_rows; and the number of gaps in each column.
  data = struct('X', {source}, 'names', {{}}, 'options', given, 'calls', {{}}, 'reading', [], ...
                'sheet', 1, 'identifiers', {{}});
  reading = options_taken_by('ppca_read');
  if ischar(source)
    data = from_file(data, source, reading);
  else
    data = from_memory(data, reading);
  end
  data.options = rmfield(data.options, intersect(fieldnames(data.options), [reading, {'Names'}]));
  data.has_rows = ~isstruct(data.X) && ~is_covariance(data.options);
  data.gaps = zeros(1, input_columns(data.X, data.options));
  values = input_named('ppca_report', data.X, struct());
  if data.has_rows && isfloat(values)
    data.gaps = full(sum(isnan(values), 1));
  end
end

function data = from_file(data, file, reading)
  given = data.options;
  % A matrix must be read whole, since a column goes together with its row.
  picks_later = isfield(given, 'Columns') && isfield(given, 'Nobs');
  [args, code] = report_options(given, reading(~(picks_later & strcmp(reading, 'Columns'))));
  if ~isfield(given, 'Columns')
    state = warning('off', 'ppca_sbic:identifier');
    restore = onCleanup(@() warning(state));
  end
  [data.X, data.names, info] = ppca_read(file, args{:});
  clear restore
  data.reading = info;
  if isfield(given, 'Sheet')
    data.sheet = given.Sheet;
  elseif ~isempty(info.sheets) && ~strcmp(info.sheet, info.sheets{1})
    data.sheet = info.sheet;
  end
  data.calls = {sprintf('[X, names] = ppca_read(%s%s);', report_literal(file), code)};
  data = renamed(data);

  is_triangle = info.triangle;
  if ~isempty(info.identifiers) && ~isfield(given, 'Columns') && ~is_triangle && ~is_symmetric(data.X)
    data = without_identifiers(data, info.identifiers);
  end
  if ~isfield(given, 'Xtype') && (is_triangle || is_symmetric(data.X))
    if ~isfield(given, 'Nobs')
      fail('ppca_report', 'option', ['''%s'' holds a matrix of covariances or correlations. Give ' ...
                                     '''Nobs'', the number of observations behind it.'], file);
    end
    data.options.Xtype = 'covariance';
  elseif ~isfield(given, 'Xtype') && isfield(given, 'Nobs')
    fail('ppca_report', 'option', ['''Nobs'' goes with a triangle or a symmetric matrix, but ''%s'' ' ...
                                   'holds neither. Leave it out.'], file);
  end
  if picks_later
    data = picked(data, given.Columns, info.columns);
  end
end

function data = without_identifiers(data, columns)
  data.identifiers = data.names(columns);
  data.X(:, columns) = [];
  data.names(columns) = [];
  where = report_literal(columns);
  data.calls = [data.calls, {['X(:, ' where ') = [];'], ['names(' where ') = [];']}];
  warn('ppca_report', 'identifier', ['left out, since it seems to number the rows: %s. Give ' ...
                                     '''Columns'' to choose for yourself.'], ...
       text_first_few(1:numel(columns), @(j) ['''' text_shorten(data.identifiers{j}, 40) ''''], 5));
end

function data = from_memory(data, reading)
  given = data.options;
  stray = setdiff(intersect(fieldnames(given), reading), {'Columns'});
  if ~isempty(stray)
    fail('ppca_report', 'option', '''%s'' is for reading a file, but the source is data.', stray{1});
  end
  data.calls = {'% X is what ppca_report was given.'};
  data = renamed(data);
  if isfield(given, 'Columns') && isstruct(data.X)
    fail('ppca_report', 'option', '''Columns'' does not apply to a moments struct. Leave it out.');
  elseif isfield(given, 'Columns')
    data = picked(data, given.Columns, 1:size(data.X, 2));
  end
end

function data = renamed(data)
  if isfield(data.options, 'Names')
    data.names = data.options.Names;
    p = input_columns(data.X, data.options);
    if ~isempty(data.names) && numel(data.names) ~= p
      fail('ppca_report', 'size', '''Names'' has %d entries, but needs one for each of the %d columns.', ...
           numel(data.names), p);
    end
    data.calls{end + 1} = ['names = ' report_literal(data.names) ';'];
  end
end

function data = picked(data, wanted, numbers)
  % NUMBERS are those by which the user knows the columns.
  if iscell(wanted) && isempty(data.names) && isobject(data.X)
    [known, columns] = ismember(wanted, data.X.Properties.VariableNames);
  elseif iscell(wanted)
    [known, columns] = ismember(wanted, data.names);
  else
    [known, columns] = ismember(wanted, numbers);
    wanted = num2cell(wanted);
  end
  if isempty(wanted)
    fail('ppca_report', 'option', '''Columns'' must have at least one column.');
  elseif ~all(known)
    fail('ppca_report', 'option', 'there is no column %s.', report_literal(wanted{find(~known, 1)}));
  end
  where = report_literal(reshape(columns, 1, []));
  if is_covariance(data.options) && size(data.X, 1) == size(data.X, 2)
    data.X = data.X(columns, columns);
    data.calls{end + 1} = ['X = X(' where ', ' where ');'];
  else
    data.X = data.X(:, columns);
    data.calls{end + 1} = ['X = X(:, ' where ');'];
  end
  if ~isempty(data.names)
    data.names = data.names(columns);
    data.calls{end + 1} = ['names = names(' where ');'];
  end
end

function yes = is_covariance(options)
  yes = isfield(options, 'Xtype') && ~strcmp(options.Xtype, 'data');
end

function yes = is_symmetric(X)
  % Up to the rounding of a printed table.
  yes = size(X, 1) == size(X, 2) && ~isscalar(X);
  if yes
    spread = sqrt(abs(diag(X)));
    yes = all(all(abs(X - X.') <= 1e-3 * (spread * spread.')));
  end
end
