function [value, is_text] = text_of(value)
%TEXT_OF Turn MATLAB strings into characters or a cell array; say whether VALUE is one text.
  if isa(value, 'string')
    value = cellstr(value);
    if isscalar(value)
      value = value{1};
    end
  end
  is_text = ischar(value) && isrow(value) && ~isempty(value);
end
