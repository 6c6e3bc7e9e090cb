function text = text_decimals(value, digits)
%TEXT_DECIMALS A number to so many DIGITS after the point, with no sign if it rounds to 0.
  % Adding 0 turns -0 into 0.
  text = sprintf('%.*f', digits, round(value * 10 ^ digits) / 10 ^ digits + 0);
end
