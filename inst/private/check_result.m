function check_result(caller, result, what, kinds, fields)
%CHECK_RESULT Require one of the package's result structs, of one of these KINDS.
%   FIELDS lists those that the caller reads itself. The gateway checks those that the core reads.
  if ~(isstruct(result) && isscalar(result) && all(isfield(result, {'format', 'kind'})) && ...
       ischar(result.kind) && isrow(result.kind))
    fail(caller, 'type', '%s must be a struct of kind %s from this package, but is a plain %s.', ...
         what, text_list(kinds), class(result));
  elseif ~any(strcmp(result.kind, kinds))
    fail(caller, 'type', '%s must be a struct of kind %s, but its kind is ''%s''.', what, ...
         text_list(kinds), result.kind);
  elseif ~(isnumeric(result.format) && isscalar(result.format) && result.format == 1)
    fail(caller, 'type', '%s has a format that this release does not know. Upgrade ppca-sbic.', what);
  elseif nargin > 4 && ~all(isfield(result, fields))
    fail(caller, 'type', '%s has lost its field %s.', what, ...
         text_list(fields(~isfield(result, fields))));
  end
end
