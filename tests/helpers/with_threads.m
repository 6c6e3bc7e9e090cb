function varargout = with_threads(count, f, varargin)
%WITH_THREADS Call F quietly with the core on COUNT threads.
  [varargout{1:nargout}] = with_variable('OMP_NUM_THREADS', sprintf('%d', count), @quietly, f, varargin{:});
end
