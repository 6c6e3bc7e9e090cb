function name = text_noise_remedy(info)
%TEXT_NOISE_REMEDY The function that allows for unequal noise in the data behind a selection.
  most_columns = 5000;  % of a selection with unequal noise, which also needs more rows than columns
  p = numel(info.columns);
  name = 'ppca_choose';
  if p < info.n && p <= most_columns
    name = 'fa_sbic';
  end
end
