function block = text_table(caption, head, rows, lines)
%TEXT_TABLE A table in a summary, which is a row of blocks: paragraphs, tables, and '' for a gap.
%   HEAD and ROWS hold the text of each cell, and LINES the same cells laid out for a terminal.
%   A page puts the CAPTION above, and colours each cell by its shade, from -1 to 1.
  block = struct('kind', 'table', 'caption', caption, 'head', {head}, 'rows', {rows}, ...
                 'lines', {lines}, 'shades', NaN(size(rows)), 'bold', false(size(rows)));
end
