function [options, noise_names] = options_for_core(caller, X, options)
%OPTIONS_FOR_CORE Check parsed options against the input X, and put them in the core's terms.
%   Noise becomes a matrix with a column of group numbers for each structure.
  kind = 'data';
  if isfield(options, 'Xtype')
    kind = options.Xtype;
  end
  summarised = ~strcmp(kind, 'data');
  if summarised && isstruct(X)
    fail(caller, 'option', '''Xtype'' does not apply to a moments struct. Leave it out.');
  elseif summarised && ~isfield(options, 'Nobs')
    fail(caller, 'option', '''Xtype'', ''%s'' needs ''Nobs'', the number of observations.', kind);
  elseif ~summarised && isfield(options, 'Nobs')
    fail(caller, 'option', ['''Nobs'' goes with ''Xtype'', ''covariance'' or ''eigenvalues''. ' ...
                            'Add that, or leave it out.']);
  end

  if isstruct(X)
    check_result(caller, X, 'X', {'moments'});
  end
  noise_names = {'isotropic'};
  if isfield(options, 'Noise')
    [options.Noise, noise_names] = noise_groups(caller, options.Noise, input_columns(X, options));
  end
  if isfield(options, 'Columns') && iscell(options.Columns)
    options.Columns = column_numbers(caller, options.Columns, input_names(options));
  end
  if isfield(options, 'Prior') && isrow(options.Prior) && ...
     (isscalar(noise_names) || numel(options.Prior) ~= numel(noise_names))
    options.Prior = options.Prior(:);
  end
end

function numbers = column_numbers(caller, wanted, names)
  [known, numbers] = ismember(wanted, names);
  if ~all(known)
    fail(caller, 'option', 'no column has the name ''%s''.', wanted{find(~known, 1)});
  end
end

function [groups, names] = noise_groups(caller, structures, p)
  count = numel(structures);
  groups = ones(p, count);
  names = structures;
  for c = 1:count
    labels = structures{c};
    if ischar(labels)
      if strcmp(labels, 'diagonal')
        groups(:, c) = 1:p;
      end
    elseif numel(labels) ~= p
      fail(caller, 'size', '''Noise'' has %d labels, but needs one for each of the %d columns.', ...
           numel(labels), p);
    else
      [distinct, ~, groups(:, c)] = unique(full(labels(:)));
      names{c} = partition_name(numel(distinct), p, c, count);
    end
  end
end

function name = partition_name(s, p, c, count)
  if s == 1
    name = 'isotropic';
  elseif s == p
    name = 'diagonal';
  elseif count == 1
    name = sprintf('%d groups', s);
  else
    name = sprintf('%d groups (no. %d)', s, c);
  end
end
