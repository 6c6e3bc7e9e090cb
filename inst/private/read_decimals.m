function values = read_decimals(digits, decimals, exponent_digits, exponent_sign)
%READ_DECIMALS The double nearest to each row of DIGITS, a matrix of the characters 0 to 9.
%   The last EXPONENT_DIGITS of a row are a power of ten, and the DECIMALS before them follow the
%   decimal mark. A row without digits is infinity. SSCANF gives the same, but alone takes longer
%   than DLMREAD does for the whole file, so it gets only the rare rows that arithmetic cannot round.
  if isempty(digits)
    values = Inf(size(digits, 1), 1);
    return
  end
  mantissa = digits(:, 1:end - exponent_digits);
  exponent = digits(:, end - exponent_digits + 1:end);
  power = -decimals;
  if exponent_digits > 0
    power = power + exponent_sign * whole_number(exponent);
  end

  % Whole numbers below 2^53 and the powers of ten up to 1e22 are exact, so their product or
  % quotient is rounded only once.
  tens = cumprod([1; 10 * ones(22, 1)]);
  [times, over] = deal(tens(min(max(power, 0), 22) + 1), tens(min(max(-power, 0), 22) + 1));
  low = whole_number(mantissa(:, max(end - 14, 1):end));
  high = 1e15 * whole_number(mantissa(:, 1:end - 15));
  values = (high + low) .* times ./ over;
  short = high + low < flintmax & abs(power) <= 22;
  if all(short)
    return
  end

  % Up to 20 digits, high is exact too, and the remainder of the division mends the last bit.
  long = ~short & high < 1e20 & power <= 0 & power >= -20;
  [product, lost] = exact_product(values, over);
  correction = ((high - product) + low - lost) ./ over;
  values(long) = values(long) + correction(long);

  rest = find(~short & ~long);
  column = @(text) text(ones(numel(rest), 1), :);
  marks = {'e-0', '', 'e+0'};
  spelled = [mantissa(rest, 1:end - decimals), column('.'), mantissa(rest, end - decimals + 1:end), ...
             column(marks{exponent_sign + 2}), exponent(rest, :), column(' ')];
  values(rest) = sscanf(reshape(spelled.', 1, []), '%f');
end

function values = whole_number(digits)
  values = (double(digits) - 48) * 10 .^ (size(digits, 2) - 1:-1:0).';
end

function [product, lost] = exact_product(a, b)
  % Dekker's method: a .* b is product + lost, with no rounding.
  [a_high, a_low] = halves(a);
  [b_high, b_low] = halves(b);
  product = a .* b;
  lost = a_low .* b_low - (((product - a_high .* b_high) - a_low .* b_high) - a_high .* b_low);
end

function [high, low] = halves(x)
  spread = (2 ^ 27 + 1) * x;
  high = spread - (spread - x);
  low = x - high;
end
