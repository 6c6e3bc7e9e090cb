function value = check_value(caller, value, name, kind, detail)
%CHECK_VALUE The value of an option or argument in its canonical form, or an error.
%   KIND and DETAIL are as in OPTION_TABLE.
  is_real = (isnumeric(value) || islogical(value)) && isreal(value) && ismatrix(value);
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
      value = check_names(caller, as_text(value));
  end
end

function refuse(caller, name, wanted)
  fail(caller, 'option', '''%s'' must be %s.', name, wanted);
end

function value = choose(caller, value, name, choices)
  [value, is_text] = as_text(value);
  if ~is_text
    refuse(caller, name, quoted_list(choices));
  end
  found = match_prefix(value, choices);
  if ~isscalar(found)
    refuse(caller, name, sprintf('%s, not ''%s''', quoted_list(choices), value));
  end
  value = choices{found};
end

function list = as_list(caller, value, name)
  list = as_text(value);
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

function names = check_names(caller, names)
  if ischar(names) && ismatrix(names)
    names = cellstr(names);
  end
  if ~iscellstr(names) || any(cellfun('size', names(:), 1) > 1 | cellfun('ndims', names(:)) > 2)
    refuse(caller, 'Names', 'a cell array with one text for each column');
  end
  names = reshape(names, 1, []);
end
