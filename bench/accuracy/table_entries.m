function texts = table_entries(format, values, bold)
%TABLE_ENTRIES Numbers for a Markdown table, with a dash for NaN.
  texts = arrayfun(@(value) sprintf(format, value), values, 'UniformOutput', false);
  texts(bold) = strcat('**', texts(bold), '**');
  texts(isnan(values)) = {'-'};
end
