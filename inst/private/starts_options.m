function yes = starts_options(argument)
%STARTS_OPTIONS Whether an argument is an option's name, or a struct of options.
  yes = ischar(argument) || isa(argument, 'string') || ...
        (isstruct(argument) && ~isfield(argument, 'kind'));
end
