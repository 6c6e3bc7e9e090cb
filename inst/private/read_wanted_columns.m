function chosen = read_wanted_columns(file, wanted, names)
%READ_WANTED_COLUMNS The places among a file's NAMES of the columns WANTED by the option Columns.
  if isnumeric(wanted)
    chosen = wanted;
    if max(chosen) > numel(names)
      fail('ppca_read', 'option', '''Columns'' asks for column %d, but ''%s'' has only %d.', ...
           max(chosen), file, numel(names));
    end
    return
  end
  chosen = zeros(size(wanted));
  for i = 1:numel(wanted)
    found = find(strcmp(wanted{i}, names));
    if isempty(found)
      found = find(strcmpi(strtrim(wanted{i}), names));
    end
    if isempty(found)
      fail('ppca_read', 'option', '''%s'' has no column ''%s''. Did you mean ''%s''?', file, wanted{i}, ...
           options_nearest(wanted{i}, names(1:min(end, 2000))));
    elseif ~isscalar(found)
      fail('ppca_read', 'option', 'columns %d and %d are both ''%s''. Give ''Columns'' as numbers.', ...
           found(1:2), wanted{i});
    end
    chosen(i) = found;
  end
end
