function print_left_out(p, used, name_of)
%PRINT_LEFT_OUT Name the first few of the P columns that are not among those USED.
  gone = setdiff(1:p, used);
  if ~isempty(gone)
    print_wrapped('Left out as sparse, constant or dependent: %s.', text_first_few(gone, name_of, 5));
  end
end
