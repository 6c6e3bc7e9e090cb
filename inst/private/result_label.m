function result = result_label(result, options)
%RESULT_LABEL Keep in a result the names of its columns, and the options that a fit would repeat.
  result.names = input_names(options);
  result.options = struct();
  taken = options_taken_by('ppca_fit');
  for name = taken(isfield(options, taken) & ~strcmp(taken, 'Names'))
    result.options.(name{1}) = options.(name{1});
  end
end
