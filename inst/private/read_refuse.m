function read_refuse(file, line, template, varargin)
%READ_REFUSE Raise ppca_sbic:file about a LINE of a file, or with [] about all of it.
  place = sprintf('''%s''', file);
  if ~isempty(line)
    place = sprintf('line %d of %s', line, place);
  end
  fail('ppca_read', 'file', '%s %s', place, sprintf(template, varargin{:}));
end
