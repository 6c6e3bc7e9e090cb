function [rows, columns] = read_reliabilities(cells)
%READ_RELIABILITIES The places of the CELLS such as (.85) or [.85], if they could be a diagonal of reliabilities.
%   There is at most one in a row, and they are too large for the negative correlations of an accountant.
  least_mean = 0.5;
  [rows, columns] = deal(zeros(0, 1));
  openings = [strfind(cells.text, '('), strfind(cells.text, '[')];
  % The names above and beside may have brackets too.
  if isempty(openings) || numel(openings) > 10 * numel(cells.count)
    return
  end
  index = unique(interp1(double(cells.bounds), 1:numel(cells.bounds), openings(:), 'previous'));
  row = repelem((1:numel(cells.count)).', cells.count, 1);
  row = row(index);
  column = index - cells.offset(row);
  texts = read_cell_texts(cells, row, column);
  found = text_matches(texts, '^[(\[](0?[.,]\d+|1[.,]0+)[)\]]$');
  values = str2double(regexprep(texts(found), {'^.|.$', ','}, {'', '.'}));
  if any(found) && all(diff(row(found)) > 0) && mean(values) > least_mean
    [rows, columns] = deal(row(found), column(found));
  end
end
