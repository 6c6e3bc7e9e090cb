function cells = read_split_cells(text, delimiter)
%READ_SPLIT_CELLS Cut a text that ends with a line feed into rows and cells, and read each cell.
%   Cell i lies between text(bounds(i)) and text(bounds(i + 1)), and has a value and a kind. Row r
%   begins on line(r) of the text, and its count(r) cells follow cell offset(r). open_quote is the
%   position of a quote that is not closed, or empty. A DELIMITER ' ' is any run of blanks.
  block = 2 ^ 20;  % characters: enough to outweigh the interpreter, and few enough for the cache
  [quoted, open_quote] = read_quotes(text, delimiter);
  feeds = strfind(text, newline).';
  edges = [0; feeds(diff([floor(feeds / block); Inf]) > 0)];
  [bounds, row_ends] = deal(cell(numel(edges) - 1, 1));
  count = 0;
  for b = 1:numel(bounds)
    part = text(edges(b) + 1:edges(b + 1));
    part(quoted(edges(b) + 1:min(edges(b + 1), end))) = '"';
    breaks = find_breaks(part, delimiter);
    bounds{b} = uint32(edges(b) + breaks);
    row_ends{b} = count + strfind(part(breaks), newline).';
    count = count + numel(breaks);
  end
  bounds = vertcat(uint32(0), bounds{:});
  row_ends = vertcat(row_ends{:});
  ends_row = true(size(feeds));
  ends_row(feeds <= numel(quoted)) = ~quoted(feeds(feeds <= numel(quoted)));
  last_lines = find(ends_row);
  cells = struct('text', text, 'bounds', bounds, 'offset', [0; row_ends(1:end - 1)], ...
                 'count', diff([0; row_ends]), 'line', [0; last_lines(1:end - 1)] + 1, ...
                 'open_quote', open_quote);
  [cells.value, cells.kind] = read_in_blocks(text, bounds);
end

function breaks = find_breaks(lines, delimiter)
  if delimiter ~= ' '
    breaks = strfind(strrep(lines, newline, delimiter), delimiter).';
    return
  end
  % One blank of each run that has a cell on both sides.
  codes = uint8(lines(:));  % which Octave compares several times faster than characters
  feeds = codes == uint8(newline);
  blank = codes == uint8(' ') | codes == uint8(9);
  starts = find(blank & ~[false; blank(1:end - 1)]);
  ends = find(blank & ~[blank(2:end); false]);
  after_feed = [true; feeds];
  feeds(ends(~after_feed(starts) & ~feeds(ends + 1))) = true;
  breaks = find(feeds);
end

function [values, kind] = read_in_blocks(text, bounds)
  block = 2 ^ 18;  % cells, for the same reasons
  count = numel(bounds) - 1;
  values = zeros(count, 1);
  kind = zeros(count, 1, 'uint8');
  for from = 1:block:count
    to = min(from + block - 1, count);
    [values(from:to), kind(from:to)] = read_cell_values(text, bounds(from:to), bounds(from + 1:to + 1), '');
  end
end
