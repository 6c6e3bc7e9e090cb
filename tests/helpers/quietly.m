function varargout = quietly(f, varargin)
%QUIETLY Call F without its warnings.
  state = warning();
  restore = onCleanup(@() warning(state));
  warning('off', 'all');
  [varargout{1:nargout}] = f(varargin{:});
end
