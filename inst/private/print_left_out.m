function print_left_out(p, used, name_of)
%PRINT_LEFT_OUT Name the first few of the P columns that are not among those USED.
  gone = setdiff(1:p, used);
  if isempty(gone)
    return
  end
  shown = arrayfun(name_of, gone(1:min(end, 5)), 'UniformOutput', false);
  rest = '';
  if numel(gone) > 5
    rest = sprintf(' and %d more', numel(gone) - 5);
  end
  print_wrapped('Left out as constant or dependent: %s%s.', strjoin(shown, ', '), rest);
end
