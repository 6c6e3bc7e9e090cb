function blocks = text_treatment(result, p, name_of)
%TEXT_TREATMENT Say how the P columns behind a selection or a model were prepared, or left out.
  blocks = text_left_out(p, result.columns, name_of);
  if isfield(result, 'prepared')  % which results of the first release lack
    blocks = [text_prepared(result.prepared, name_of, sort(result.columns), 0), blocks];
  end
end
