function fail(caller, name, template, varargin)
%FAIL Raise ppca_sbic:NAME on behalf of the function that the user called.
  error(['ppca_sbic:' name], ['%s: ' template], caller, varargin{:});
end
