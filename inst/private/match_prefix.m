function found = match_prefix(given, names)
%MATCH_PREFIX The position of the name that equals GIVEN, or else of all that start with it.
  found = find(strcmpi(given, names));
  if isempty(found)
    found = find(strncmpi(given, names, numel(given)));
  end
end
