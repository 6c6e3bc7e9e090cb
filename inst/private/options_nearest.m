function name = options_nearest(given, names)
%OPTIONS_NEAREST The name that the fewest edits, for its length, turn GIVEN into.
  given = upper_ascii(given(1:min(end, 40)));
  [~, best] = min(cellfun(@(other) edit_share(given, upper_ascii(other)), names));
  name = names{best};
end

function codes = upper_ascii(text)
  codes = double(text);
  codes = codes - 32 * (codes >= 97 & codes <= 122);
end

function share = edit_share(a, b)
  steps = 0:numel(b);
  row = steps;
  for i = 1:numel(a)
    row = [i, min(row(1:end - 1) + (b ~= a(i)), row(2:end) + 1)];
    row = cummin(row - steps) + steps;
  end
  share = row(end) / max(numel(a), numel(b));
end
