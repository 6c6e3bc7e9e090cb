function [quoted, open_quote] = read_quotes(text, delimiter)
%READ_QUOTES Which characters of a text lie within the quotes of a cell, up to the last that does.
%   A quote opens only at the start of a cell, so 5" is plain text. Within quotes a quote is
%   doubled, or follows a backslash as in R's write.table.
%   OPEN_QUOTE is the position of the first quote that is not closed as it should be, or empty.
  [quoted, open_quote] = deal(false(1, 0), []);
  quotes = strfind(text, '"');
  if isempty(quotes)
    return
  end
  separates = false(1, 256);
  separates(1 + double([delimiter, newline, repmat(char(9), 1, delimiter == ' ')])) = true;
  [opens, closes, tidy] = pair_quotes(text, separates, quotes);
  escaped = text(max(quotes - 1, 1)) == '\';
  if ~all(tidy) && any(escaped)
    [other_opens, other_closes, other_tidy] = pair_quotes(text, separates, quotes(~escaped));
    if nnz(~other_tidy) < nnz(~tidy)
      [opens, closes, tidy] = deal(other_opens, other_closes, other_tidy);
    end
  end
  % An untidy pair, as in the title "Wave 2" export, does no harm unless it swallows a line.
  for i = find(~tidy)
    if any(text(opens(i):closes(i)) == newline)
      open_quote = opens(i);
      break
    end
  end
  quoted = mark_spans(opens, closes);
end

function inside = mark_spans(opens, closes)
  % In blocks, since Octave's CUMSUM would take eight bytes for each character.
  block = 2 ^ 18;
  steps = zeros(1, max([0, closes]), 'int8');
  [steps(opens), steps(closes)] = deal(1, -1);
  inside = false(size(steps));
  for from = 1:block:numel(steps)
    to = min(from + block - 1, numel(steps));
    inside(from:to) = cumsum(double(steps(from:to))) + inside(max(from - 1, 1)) > 0;
  end
end

function [opens, closes, tidy] = pair_quotes(text, separates, quotes)
  % Only a run of an odd number of quotes opens or closes. One at the start of a cell changes the
  % state, and after any other we are outside quotes.
  starts = quotes(diff([-1, quotes]) > 1);
  ends = quotes(diff([quotes, Inf]) > 1);
  odd = mod(ends - starts, 2) == 0;
  [starts, ends] = deal(starts(odd), ends(odd));
  leads = meets_separator(text, separates, starts, -1);
  changes = cumsum(leads);
  inside = mod(changes - cummax(changes .* ~leads), 2) == 1;
  opens = starts(inside);
  ends(end + 1) = numel(text);
  closes = ends(find(inside) + 1);
  tidy = closes < numel(text) & meets_separator(text, separates, min(closes, numel(text) - 1), 1);
end

function meets = meets_separator(text, separates, at, step)
  % Whether only spaces lie between each position and the next separator in this direction.
  most_padding = 40;
  meets = false(size(at));
  open = 1:numel(at);
  for distance = 1:most_padding
    next = at(open) + step * distance;
    neighbours = double(uint8(text(max(next, 1))));
    meets(open) = next < 1 | separates(1 + neighbours);
    open = open(~meets(open) & neighbours == ' ');
    if isempty(open)
      break
    end
  end
end
