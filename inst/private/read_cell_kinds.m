function kinds = read_cell_kinds()
%READ_CELL_KINDS The codes for what a cell of a file holds. Those from whole upwards are numbers.
  kinds = struct( ...
    'empty', uint8(0), ...
    'missing', uint8(1), ...      % NA
    'word', uint8(2), ...
    'whole', uint8(3), ...        % 12 or 1e3, which need no decimal mark
    'point', uint8(4), ...        % 1.5 or 1,234.5
    'comma', uint8(5), ...        % 1,5 or 1.234,5
    'maybe_point', uint8(6), ...  % 1.234, where the point may group thousands
    'maybe_comma', uint8(7));     % 1,234
end
