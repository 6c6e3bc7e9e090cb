function varargout = with_variable(name, value, f, varargin)
%WITH_VARIABLE Call F with the environment variable NAME set to VALUE.
  given = getenv(name);
  setenv(name, value);
  restore = onCleanup(@() put_back(name, given));
  [varargout{1:nargout}] = f(varargin{:});
end

function put_back(name, given)
  if isempty(given)
    unsetenv(name);
  else
    setenv(name, given);
  end
end
