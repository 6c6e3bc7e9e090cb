function [value, is_text] = as_text(value)
%AS_TEXT Turn MATLAB strings into characters or a cell array; say whether VALUE is one text.
  if isa(value, 'string')
    value = cellstr(value);
    if isscalar(value)
      value = value{1};
    end
  end
  is_text = ischar(value) && isrow(value) && ~isempty(value);
end
