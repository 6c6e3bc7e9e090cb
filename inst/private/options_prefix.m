function found = options_prefix(given, names)
%OPTIONS_PREFIX The position of the name that equals GIVEN, or else of all that start with it.
%   A prefix that meant one name in release 1.0 keeps that meaning beside the names added since.
  found = find(strcmpi(given, names));
  if isempty(found)
    found = find(strncmpi(given, names, numel(given)));
  end
  if numel(found) > 1
    added = {'Robust', 'Serial', 'Check', 'Columns', 'Distinct', 'Test', 'Normalize', 'derived', ...
             'parsimax', 'map'};
    released = found(~ismember(names(found), added));
    if isscalar(released)
      found = released;
    end
  end
end
