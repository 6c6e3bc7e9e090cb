function expect_error(name, pattern, f, varargin)
%EXPECT_ERROR Require that F raises ppca_sbic:NAME, with a message in its own name that matches.
  try
    evalc('f(varargin{:});');
  catch problem
    if ~strcmp(problem.identifier, ['ppca_sbic:' name]) || ...
       isempty(regexp(problem.message, ['^' func2str(f) ': .*' pattern], 'once'))
      error('expected %s <%s>, but got %s: %s', name, pattern, problem.identifier, problem.message);
    end
    return
  end
  error('expected %s <%s>, but the call succeeded', name, pattern);
end
