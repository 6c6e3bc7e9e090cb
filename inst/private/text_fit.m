function [text, width] = text_fit(text, most)
%TEXT_FIT As much of a text as fills at most MOST places of a terminal, and how many it fills.
%   An accent that follows its letter takes no place, and a Chinese character takes two.
  codes = double(text(:).');
  places = ones(size(codes));
  if any(codes > 127)
    [points, starts] = code_points(codes);
    places(:) = 0;
    places(starts) = 1 + is_within(points, wide_ranges()) - is_within(points, combining_ranges());
  end
  kept = cumsum(places) <= most;
  width = sum(places(kept));
  if ~all(kept)
    text = text(kept);
  end
end

function [points, starts] = code_points(codes)
  if ~exist('OCTAVE_VERSION', 'builtin')
    % MATLAB holds UTF-16. Its pairs are emoji or rare Chinese characters, and so are wide.
    starts = find([true, codes(2:end) < 56320 | codes(2:end) > 57343]);
    points = codes(starts);
    points(points >= 55296 & points < 56320) = 131072;
    return
  end
  % Octave holds UTF-8: a lead byte, and six more bits from each byte that follows it.
  starts = find([true, codes(2:end) < 128 | codes(2:end) >= 192]);
  more = diff([starts, numel(codes) + 1]) - 1;
  points = mod(codes(starts), 2 .^ (7 - (more > 0) - min(more, 3)));
  for step = 1:3
    longer = more >= step;
    points(longer) = 64 * points(longer) + codes(starts(longer) + step) - 128;
  end
end

function within = is_within(points, ranges)
  limits = reshape(hex2dec(ranges), size(ranges));
  within = any(points >= limits(:, 1) & points <= limits(:, 2), 1);
end

function ranges = wide_ranges()
  ranges = {'1100', '115F'; '2E80', 'A4CF'; 'AC00', 'D7A3'; 'F900', 'FAFF'; 'FE30', 'FE6F'
            'FF00', 'FF60'; 'FFE0', 'FFE6'; '1F300', '1FAFF'; '20000', '3FFFD'};
end

function ranges = combining_ranges()
  ranges = {'300', '36F'; '483', '489'; '591', '5BD'; '64B', '65F'; 'E31', 'E31'; 'E34', 'E3A'
            'E47', 'E4E'; '1160', '11FF'; '1AB0', '1AFF'; '1DC0', '1DFF'; '200B', '200F'
            '20D0', '20FF'; 'FE00', 'FE0F'; 'FE20', 'FE2F'};
end
