function check_count(caller, count, least, most, form)
%CHECK_COUNT Require between LEAST and MOST arguments, or show the call's FORM.
  if count < least || count > most
    fail(caller, 'usage', 'wrong number of arguments. Call it as %s(%s).', caller, form);
  end
end
