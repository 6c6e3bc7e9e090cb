function varargout = silently(f, varargin)
%SILENTLY Call F, and fail if it warns.
  lastwarn('');
  [varargout{1:nargout}] = f(varargin{:});
  assert(lastwarn(), '');
end
