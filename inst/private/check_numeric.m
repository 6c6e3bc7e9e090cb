function value = check_numeric(caller, value, what)
%CHECK_NUMERIC A small real array as full doubles, or a type error.
  if ~((isnumeric(value) || islogical(value)) && isreal(value))
    fail(caller, 'type', '%s must be real and numeric.', what);
  end
  value = full(double(value));
end
