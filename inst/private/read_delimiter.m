function delimiter = read_delimiter(text, decimal)
%READ_DELIMITER The character that cuts the start of a text into even rows of numbers.
%   ' ' stands for any run of blanks. Of equally good ones, that wins which is seldom anything else.
%   DECIMAL is the decimal mark if the user gave one.
  sample = first_lines(text);
  usual = [char(9), ';,| '];
  if strcmp(decimal, ',') && isempty(regexp(sample, '"|,[^,\n]*,', 'once'))
    usual(usual == ',') = [];
  end
  counts = arrayfun(@(candidate) numel(strfind(sample, candidate)), usual);
  if nnz(counts) == 1 && max(counts) >= numel(strfind(sample, newline))
    delimiter = usual(counts > 0);
    return
  end
  [best, at] = max(arrayfun(@(candidate) merit(sample, candidate, false), usual));
  if usual(at) == ' '
    % Blanks also cut numbers from their units. So may a comma cut 1,5 kg, if it stands only between digits.
    with_units = usual ~= ' ' & (usual ~= ',' | ~isempty(regexp(sample, '\D,|,\D', 'once')));
    [best, at] = max(arrayfun(@(i) merit(sample, usual(i), with_units(i)), 1:numel(usual)));
  end
  delimiter = usual(at);
  if best > 0
    return
  end
  % One column, unless a rarer sign does the job. A semicolon leaves its cells whole.
  delimiter = ';';
  within_cells = ['0':'9', 'a':'z', 'A':'Z', '.,"+-/_%$'];
  signs = sample(double(sample) < 128 & ~ismember(sample, [usual, newline, within_cells]));
  if ~isempty(signs) && merit(sample, char(mode(double(signs))), false) > 0
    delimiter = char(mode(double(signs)));
  end
end

function sample = first_lines(text)
  % Enough to get past titles and headers, also where the lines are very long.
  [enough_characters, enough_lines] = deal(2 ^ 15, 8);
  reach = enough_characters;
  ends = [];
  while numel(ends) < enough_lines && reach < 2 * numel(text) + enough_characters
    ends = strfind(text(1:min(end, reach)), newline);
    reach = 2 * reach;
  end
  sample = text(1:ends(end));
end

function score = merit(sample, delimiter, with_units)
  % The digits that end up in numbers, in rows of several cells, times the share of those rows that
  % agree in length. Counting digits and not cells keeps the commas of 1,5;2,5 from winning.
  % WITH_UNITS, a number that has a unit beside it counts in full.
  score = 0;
  if ~any(sample == delimiter)
    return
  end
  kinds = read_cell_kinds();
  cells = read_split_cells(sample, delimiter);
  running = [0; cumsum(sample(:) >= '0' & sample(:) <= '9')];
  digits = diff(running(cells.bounds + 1));
  is_number = cells.kind >= kinds.whole;
  if with_units
    words = find(~is_number & digits > 0);
    rows = repelem((1:numel(cells.count)).', cells.count, 1);
    texts = read_cell_texts(cells, rows(words), words - cells.offset(rows(words)));
    is_number(words) = ~cellfun('isempty', read_unit_in(texts));
  end
  % A little credit for the digits of words serves where every number has a unit beside it.
  word_credit = any(delimiter == [char(9), ';,|']) / 128;
  running = [0; cumsum(digits .* max(is_number, word_credit))];
  credit = running(cells.offset + cells.count + 1) - running(cells.offset + 1);
  counts = cells.count(credit > 0);
  if nnz(counts > 1) > numel(counts) / 2
    score = sum(credit(cells.count > 1)) * mean(counts == mode(counts));
  end
end
