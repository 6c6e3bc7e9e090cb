function [args, code] = report_options(options, names)
%REPORT_OPTIONS Those OPTIONS that are among NAMES, as arguments, and as code that ends a call.
  [args, code] = deal({}, '');
  for name = reshape(names(isfield(options, names)), 1, [])
    args = [args, name, {options.(name{1})}];
    code = [code, ', ''', name{1}, ''', ', report_literal(options.(name{1}))];
  end
end
