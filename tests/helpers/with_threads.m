function varargout = with_threads(count, f, varargin)
%WITH_THREADS Call F quietly with the core on COUNT threads.
  given = getenv('OMP_NUM_THREADS');
  setenv('OMP_NUM_THREADS', sprintf('%d', count));
  restore = onCleanup(@() put_back(given));
  [varargout{1:nargout}] = quietly(f, varargin{:});
end

function put_back(given)
  if isempty(given)
    unsetenv('OMP_NUM_THREADS');
  else
    setenv('OMP_NUM_THREADS', given);
  end
end
