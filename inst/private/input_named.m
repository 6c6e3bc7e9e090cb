function [X, options] = input_named(caller, X, options, earlier)
%INPUT_NAMED Turn a table into a matrix, and settle OPTIONS.Names.
%   The option comes first, then the names that X carries, then those of an EARLIER result on the
%   same columns. Names that contradict the earlier ones are an error.
  names = input_names(X);
  if isobject(X) && ~isa(X, 'string')
    [X, names] = from_table(caller, X);
  end
  if isfield(options, 'Names')
    names = options.Names;
    options = rmfield(options, 'Names');
  end
  p = input_columns(X, options);
  if ~isempty(names) && numel(names) ~= p
    fail(caller, 'size', '''Names'' has %d entries, but needs one for each of the %d columns.', ...
         numel(names), p);
  end
  if nargin > 3 && numel(input_names(earlier)) == p
    names = same_names(caller, names, input_names(earlier));
  end
  if ~isempty(names)
    options.Names = names;
  end
end

function [X, names] = from_table(caller, table)
  try
    names = reshape(cellstr(table.Properties.VariableNames), 1, []);
  catch
    fail(caller, 'type', 'X must be a numeric or logical matrix, or a table, not of class %s.', ...
         class(table));
  end
  try
    X = table2array(table);
  catch
    X = {};
  end
  if ~(isnumeric(X) || islogical(X)) || size(X, 2) ~= numel(names)
    fail(caller, 'type', ['each variable of the table must be one column of numbers. Leave out ' ...
                          'those that hold text, categories or dates.']);
  elseif isinteger(X) || isa(X, 'single')
    X = widened(table, X);
  end
end

function X = widened(table, X)
  % Joined with an integer column, doubles would be rounded to that class, and NaN made zero.
  try
    parts = arrayfun(@(j) table2array(table(:, j)), 1:size(X, 2), 'UniformOutput', false);
  catch
    return
  end
  if ~all(cellfun('isclass', parts, class(X)))
    X = cell2mat(cellfun(@double, parts, 'UniformOutput', false));
  end
end

function names = same_names(caller, names, earlier)
  if isempty(names)
    names = earlier;
  end
  % Other names altogether are a relabelling, but a known name in another place is a mix-up.
  moved = find(~strcmp(names, earlier) & ismember(names, earlier), 1);
  if ~isempty(moved)
    fail(caller, 'size', ['column %d is ''%s'' here, but was ''%s'' before. Put the columns in ' ...
                          'the same order.'], moved, names{moved}, earlier{moved});
  end
end
