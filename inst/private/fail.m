function fail(caller, name, template, varargin)
%FAIL Raise ppca_sbic:NAME on behalf of the function that the user called.
%   The trace starts at that function, not in these helpers.
  stack = dbstack('-completenames');
  first = max([1, find(strcmp({stack.name}, caller), 1)]);
  error(struct('identifier', ['ppca_sbic:' name], 'stack', stack(first:end), ...
               'message', [caller ': ' sprintf(template, varargin{:})]));
end
