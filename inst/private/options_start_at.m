function yes = options_start_at(argument)
%OPTIONS_START_AT Whether an argument is an option's name, or a struct of options.
  yes = ischar(argument) || isa(argument, 'string') || ...
        (isstruct(argument) && ~isfield(argument, 'kind'));
end
