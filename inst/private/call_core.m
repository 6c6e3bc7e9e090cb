function varargout = call_core(caller, command, options, varargin)
%CALL_CORE Run a command of the C core, and raise its errors and warnings in CALLER's name.
%   The core names the cause. ADVICE adds what to do about it, in terms of this interface.
  try
    [notes, varargout{1:nargout}] = ppca_gateway(command, options, varargin{:});
  catch problem
    raise_again(caller, options, problem);
  end
  if ~isempty(notes)
    raise_warnings(caller, options, notes);
  end
end

function raise_again(caller, options, problem)
  if strncmp(problem.identifier, 'ppca_sbic:', 10)
    name = problem.identifier(11:end);
    cause = regexprep(problem.message, '^ppca_gateway: ', '');
    fail(caller, name, '%s.%s', cause, advice(name, caller, options, cause));
  elseif ~isempty(regexpi([problem.identifier problem.message], 'nomem|out.of.memory|allocate', 'once'))
    fail(caller, 'memory', 'there is not enough memory.%s', advice('memory', caller, options, ''));
  elseif ~isempty(strfind(problem.identifier, 'ndefined'))
    fail(caller, 'usage', ['the C core is not built. Run "make mex" in the package''s folder, ' ...
                           'or make.m from there.']);
  end
  rethrow(problem);
end

function raise_warnings(caller, options, notes)
  if ischar(notes)
    % The host should have stopped by now. If it has not, the results must not be used.
    fail(caller, 'interrupted', '%s.', notes);
  end
  trace = warning('query', 'backtrace');
  restore = onCleanup(@() warning(trace.state, 'backtrace'));
  warning('off', 'backtrace');
  for i = 1:size(notes, 2)
    [name, cause] = notes{:, i};
    warning(['ppca_sbic:' name], '%s: %s.%s', caller, cause, advice(name, caller, options, cause));
  end
end
