function text = triangle_text(S, names, layout)
%TRIANGLE_TEXT A triangle of S as a file. LAYOUT has these fields:
%   lower, above, beside  Which triangle, and where the NAMES stand.
%   diagonal              true, false for none, or a text that stands in its place.
%   padding               What fills the other triangle, or [] for ragged rows.
%   delimiter
  p = size(S, 1);
  cells = arrayfun(@(x) sprintf('%g', x), S, 'UniformOutput', false);
  kept = triu(true(p), isequal(layout.diagonal, false));
  if layout.lower
    kept = kept.';
  end
  if ischar(layout.diagonal)
    cells(1:p + 1:end) = {layout.diagonal};
  end
  if ischar(layout.padding)
    cells(~kept) = {layout.padding};
    kept(:) = true;
  end
  lines = arrayfun(@(i) strjoin([names(i(layout.beside)), cells(i, kept(i, :))], layout.delimiter), 1:p, ...
                   'UniformOutput', false);
  if layout.above
    lines = [{strjoin([repmat({''}, 1, layout.beside), names], layout.delimiter)}, lines];
  end
  text = sprintf('%s\n', lines{:});
end
