function has = has_reader(name)
%HAS_READER Whether 'readstat', or Octave's package 'io', is installed.
  if strcmp(name, 'io')
    has = ~isempty(pkg('list', 'io'));
    return
  end
  try
    read_from('$FL2');
  catch problem
    has = isempty(strfind(problem.message, 'needs the library'));
  end
end
