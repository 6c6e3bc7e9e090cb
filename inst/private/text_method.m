function label = text_method(name)
%TEXT_METHOD How a criterion's name is written for people.
  labels = struct('sbic', 'sBIC', 'minka', 'Minka', 'parallel', 'Parallel analysis', ...
                  'ng', 'Normal-gamma', 'choose', 'ppca_choose', 'onatski', 'Onatski');
  label = upper(name);
  if isfield(labels, name)
    label = labels.(name);
  end
end
