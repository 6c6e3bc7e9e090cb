function blocks = text_left_out(p, used, name_of)
%TEXT_LEFT_OUT Name the first few of the P columns that are not among those USED.
  blocks = {};
  gone = setdiff(1:p, used);
  if ~isempty(gone)
    blocks = {sprintf('Left out as sparse, constant or dependent: %s.', text_first_few(gone, name_of, 5))};
  end
end
