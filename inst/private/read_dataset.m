function [text, is_text] = read_dataset(file, format, encoding)
%READ_DATASET An SPSS, Stata or SAS file as text with tabs, through ReadStat.
%   FORMAT comes from READ_SIGNATURE. IS_TEXT says which columns hold strings, dates or times.
  [variables, numbers, strings] = convert(file, format, encoding);
  is_string = strcmp(variables(3, :), 'string');
  count = (numel(numbers) + numel(strings)) / numel(is_string);
  if isempty(is_string) || count == 0
    read_refuse(file, [], 'is %s without data.', format.name);
  elseif numel(numbers) ~= floor(count) * nnz(~is_string) || numel(strings) ~= floor(count) * nnz(is_string)
    refuse_damaged(file, format, 'its last row is cut short');
  end
  numbers = reshape(numbers, [], count);
  texts = cell(numel(is_string), count);
  texts(is_string, :) = reshape(strings, [], count);
  is_text = is_string;
  numeric = find(~is_string);
  [is_time, origin, per_day] = read_time_formats(format.program, variables(2, numeric));
  for i = find(is_time)
    texts(numeric(i), :) = read_time_texts(numbers(i, :), origin(i), per_day(i));
    is_text(numeric(i)) = true;
  end
  if all(is_text)
    read_refuse(file, [], 'is %s with no column of numbers, only strings, dates or times.', format.name);
  end
  names = strjoin(strrep(variables(1, :), '"', '""'), sprintf('"\t"'));
  text = ['"', names, '"', newline, join_rows(numbers(~is_time, :), texts(is_text, :), is_text)];
end

function [variables, numbers, strings] = convert(file, format, encoding)
  [copy, folder, remover] = read_scratch_copy(file, format.type);
  parts = fullfile(folder, {'variables', 'numbers', 'strings'});
  try
    problem = ppca_readstat(format.type, encoding, copy, parts{:});
  catch failure
    if isempty(strfind(failure.identifier, 'ndefined'))
      rethrow(failure);
    end
    fail('ppca_read', 'usage', ['the reader of %s files is not built. Run "make mex" in the ' ...
                                'package''s folder, or make.m from there.'], format.program);
  end
  if strcmp(problem, 'absent')
    read_refuse(file, [], ['is %s, which needs the library ReadStat. Install it and read the file again: ' ...
                           '"sudo apt-get install readstat" on Debian or Ubuntu. Or export the ' ...
                           'table as CSV, with values and not labels.'], format.name);
  elseif ~isempty(problem)
    refuse_damaged(file, format, problem);
  end
  variables = reshape(lines_of(parts{1}), 3, []);
  numbers = contents(parts{2}, 'double');
  strings = lines_of(parts{3});
end

function refuse_damaged(file, format, cause)
  remedy = 'It may be damaged: save it again, or export the table as CSV.';
  if text_matches({cause}, 'encoding|character set')
    remedy = 'Give its ''Encoding'', such as ''windows-1252''.';
  end
  read_refuse(file, [], 'is %s that could not be read (%s). %s', format.name, cause, remedy);
end

function values = contents(part, precision)
  stream = fopen(part, 'r');
  closer = onCleanup(@() fclose(stream));
  values = reshape(fread(stream, Inf, precision), 1, []);
end

function lines = lines_of(part)
  bytes = contents(part, '*uint8');
  lines = cell(1, 0);
  if isempty(bytes)
    return
  end
  text = read_utf8(bytes);
  widths = diff([0, find(text == newline)]) - 1;
  lines = mat2cell(reshape(text(text ~= newline), 1, []), 1, widths);
end

function text = join_rows(numbers, texts, is_text)
  % NaN, and not an empty cell, keeps a row without answers from being taken for a blank line.
  gap = char(1);
  fields = repmat({'%.17g'}, size(is_text));
  fields(is_text) = {['"' gap '"']};
  text = sprintf([strjoin(fields, '\t') '\n'], numbers);
  if any(is_text)
    widths = diff([0, strfind(text, gap), numel(text) + 1]) - 1;
    pieces = [mat2cell(strrep(text, gap, ''), 1, widths); strrep(texts(:).', '"', '""'), {''}];
    text = [pieces{:}];
  end
end
