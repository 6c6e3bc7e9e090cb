function warn(caller, name, template, varargin)
%WARN Raise the warning ppca_sbic:NAME on behalf of the function that the user called.
  message = sprintf('%s: %s', caller, sprintf(template, varargin{:}));
  report_warnings('add', ['ppca_sbic:' name], message);
  trace = warning('query', 'backtrace');
  restore = onCleanup(@() warning(trace.state, 'backtrace'));
  warning('off', 'backtrace');
  warning(['ppca_sbic:' name], '%s', message);
  warn_latest(true);
end
