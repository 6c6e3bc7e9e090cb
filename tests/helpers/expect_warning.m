function varargout = expect_warning(name, pattern, f, varargin)
%EXPECT_WARNING Require that F warns as EXPECT_ERROR describes, and return its results.
  state = warning('error', ['ppca_sbic:' name]);
  try
    expect_error(name, pattern, f, varargin{:});
  catch problem
    warning(state);
    rethrow(problem);
  end
  warning(state);
  [varargout{1:nargout}] = quietly(f, varargin{:});
end
