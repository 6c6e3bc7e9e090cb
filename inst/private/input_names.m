function names = input_names(holder)
%INPUT_NAMES The names of the columns in parsed options or in a result: {} if there are none.
  names = {};
  if isfield(holder, 'Names') && isscalar(holder)
    names = holder.Names;
  elseif isfield(holder, 'names') && isscalar(holder) && iscellstr(holder.names)
    names = holder.names;
  end
end
