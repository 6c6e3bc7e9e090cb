function options = options_parse(caller, args)
%OPTIONS_PARSE The options given in ARGS, checked, under their full names.
%   ARGS holds name-value pairs, which one struct of options may precede or replace.
  persistent tables
  options = struct();
  if isempty(args)
    return
  end
  if ~isfield(tables, caller)
    table = options_table();
    tables.(caller) = table(ismember(table(:, 1), options_taken_by(caller)), :);
  end
  table = tables.(caller);
  if isstruct(args{1}) && isscalar(args{1})
    if isfield(args{1}, 'kind')
      fail(caller, 'type', 'a result struct stands where options were expected.');
    end
    args = [reshape([fieldnames(args{1}), struct2cell(args{1})].', 1, []), args(2:end)];
  end
  for i = 1:2:numel(args)
    row = find_option(caller, args{i}, table(:, 1));
    if i == numel(args)
      fail(caller, 'option', 'the option ''%s'' has no value.', table{row, 1});
    end
    options.(table{row, 1}) = check_value(caller, args{i + 1}, table{row, 1:3});
  end
end

function row = find_option(caller, given, names)
  [given, is_text] = text_of(given);
  if ~is_text
    fail(caller, 'option', 'expected the name of an option, such as ''%s'', but got a %s.', ...
         names{1}, class(given));
  end
  row = options_prefix(given, names);
  if numel(row) > 1
    fail(caller, 'option', 'the option ''%s'' could be %s. Write more of its name.', given, ...
         text_list(names(row)));
  elseif isempty(row)
    fail(caller, 'option', 'there is no option ''%s''. %s', given, suggestion(given, names));
  end
end

function text = suggestion(given, names)
  elsewhere = {
    'Rows',            'Use ''Missing'': ''drop'' keeps the complete rows.'
    'Weights',         'Sampling weights are for ppca_choose, the selections and ppca_fit. ''Frequency'' takes whole counts.'
    'Scores',          'Use ppca_transform with its option ''Method''.'
    'NumComponents',   'Use ''MaxComponents'', or give k to ppca_fit.'
    'VariableWeights', 'Use ''Standardize''.'
    'Rotate',          'Give ''Rotate'' to ppca_fit.'
  };
  known = strcmpi(given, elsewhere(:, 1));
  if any(known)
    text = elsewhere{known, 2};
  else
    text = sprintf('Did you mean ''%s''?', options_nearest(given, names));
  end
end
