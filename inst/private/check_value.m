function value = check_value(caller, value, name, kind, detail)
%CHECK_VALUE The value of an option or argument in its canonical form, or an error.
%   KIND and DETAIL are as in OPTIONS_TABLE.
  is_real = (isnumeric(value) || islogical(value)) && isreal(value) && ismatrix(value);
  was_logical = islogical(value);
  if is_real
    value = full(double(value));
  end
  is_number = is_real && isscalar(value);
  switch kind
    case 'flag'
      if ~(is_number && (value == 0 || value == 1))
        refuse(caller, name, 'true or false');
      end
      value = logical(value);
    case 'whole'
      if ~(is_number && value == floor(value) && value >= detail(1))
        refuse(caller, name, sprintf('a whole number of at least %d', detail(1)));
      elseif value > detail(2)
        refuse(caller, name, sprintf('at most %g', detail(2)));
      end
    case 'between'
      if ~(is_number && value > detail(1) && value < detail(2))
        refuse(caller, name, sprintf('a number above %g and below %g', detail));
      end
    case 'least'
      if ~(is_number && value >= detail)
        refuse(caller, name, sprintf('a number of at least %g', detail));
      end
    case 'step'
      value = check_step(caller, value, name, is_number, 'true, false or ''auto''');
    case 'ordinal'
      if is_real && ~(is_number && (was_logical || value == 0))
        value = check_columns(caller, value, name, was_logical);
      else
        value = check_step(caller, value, name, is_number, 'true, false, ''auto'' or column numbers');
      end
    case 'columns'
      if is_real
        value = check_columns(caller, value, name, was_logical);
      else
        value = check_texts(caller, value, name, 'column numbers, or a cell array of names');
      end
    case 'codes'
      value = check_codes(caller, value, name);
    case 'sheet'
      [value, is_text] = text_of(value);
      if ~(is_text || (is_number && value >= 1 && value == floor(value) && isfinite(value)))
        refuse(caller, name, 'the name of a sheet, or its number');
      end
    case 'text'
      [value, is_text] = text_of(value);
      if ~is_text
        refuse(caller, name, 'a text');
      end
    case 'vector'
      if ~(is_real && min(size(value)) <= 1)
        refuse(caller, name, 'a real vector');
      end
    case 'matrix'
      if ~is_real
        refuse(caller, name, 'a real vector or matrix');
      end
    case 'choice'
      value = choose(caller, value, name, detail);
    case 'methods'
      known = call_core(caller, 'methods', []);
      value = cellfun(@(one) choose(caller, one, name, known), as_list(caller, value, name), ...
                      'UniformOutput', false);
    case 'noise'
      value = cellfun(@(one) check_noise(caller, one), as_list(caller, value, name), ...
                      'UniformOutput', false);
    case 'names'
      value = check_texts(caller, value, name, 'a cell array with one text for each column');
  end
end

function refuse(caller, name, wanted)
  fail(caller, 'option', '''%s'' must be %s.', name, wanted);
end

function value = choose(caller, value, name, choices)
  [value, is_text] = text_of(value);
  if ~is_text
    refuse(caller, name, text_list(choices));
  end
  found = options_prefix(value, choices);
  if ~isscalar(found)
    refuse(caller, name, sprintf('%s, not ''%s''', text_list(choices), value));
  end
  value = choices{found};
end

function list = as_list(caller, value, name)
  list = text_of(value);
  if ~iscell(list)
    list = {list};
  elseif isempty(list)
    refuse(caller, name, 'a list of at least one entry');
  end
  list = reshape(list, 1, []);
end

function value = check_noise(caller, value)
  if ischar(value) || isa(value, 'string')
    value = choose(caller, value, 'Noise', {'isotropic', 'diagonal'});
  elseif ~((isnumeric(value) || islogical(value)) && isreal(value) && isvector(value) && ...
           all(isfinite(value)))
    refuse(caller, 'Noise', ['''isotropic'', ''diagonal'', a vector with a finite group label ' ...
                             'for each column, or a cell array of these']);
  end
end

function value = check_step(caller, value, name, is_number, wanted)
  [value, is_text] = text_of(value);
  if is_number && (value == 0 || value == 1)
    value = logical(value);
  elseif is_text && strncmpi(value, 'auto', numel(value))
    value = 'auto';
  else
    refuse(caller, name, wanted);
  end
end

function value = check_columns(caller, value, name, is_mask)
  if is_mask
    value = find(value);
  elseif min(size(value)) > 1 || ~all(value >= 1 & value <= flintmax & value == floor(value))
    refuse(caller, name, 'a vector of column numbers');
  end
  value = reshape(value, 1, []);
end

function texts = check_texts(caller, texts, name, wanted)
  texts = text_of(texts);
  if ischar(texts) && ismatrix(texts)
    texts = cellstr(texts);
  end
  if ~iscellstr(texts) || any(cellfun('size', texts(:), 1) > 1 | cellfun('ndims', texts(:)) > 2)
    refuse(caller, name, wanted);
  end
  texts = reshape(texts, 1, []);
end

function codes = check_codes(caller, codes, name)
  % A cell array with one number or text in each cell.
  codes = text_of(codes);
  if isnumeric(codes)
    codes = num2cell(full(double(codes)));
  elseif ~iscell(codes)
    codes = {codes};
  end
  codes = cellfun(@text_of, reshape(codes, 1, []), 'UniformOutput', false);
  is_code = @(code) (ischar(code) && size(code, 1) <= 1) || ...
                    (isnumeric(code) && isreal(code) && isscalar(code));
  if ~all(cellfun(is_code, codes))
    refuse(caller, name, 'numbers, texts, or a cell array of these');
  end
end
