function code = report_literal(value)
%REPORT_LITERAL Code on one line that gives VALUE exactly: a text, numbers, or a cell array of those.
  if iscell(value)
    code = ['{' strjoin(cellfun(@report_literal, reshape(value, 1, []), 'UniformOutput', false), ', ') '}'];
  elseif ischar(value)
    code = quoted(value);
  elseif isempty(value) || islogical(value)
    code = mat2str(value);
  else
    code = mat2str(value, 15);
    if ~isequaln(sscanf(sprintf('%.15g ', value), '%f'), value(:))
      code = mat2str(value, 17);
    end
  end
end

function code = quoted(text)
  % Control characters, and bytes that are no Unicode, would not survive the page.
  codes = double(text);
  odd = codes < 32 | codes == 127 | (codes > 127 & ~strcmp(text_unicode(text), text));
  parts = {};
  first = 1;
  for at = [find(odd), numel(text) + 1]
    if at > first || isempty(text)
      parts{end + 1} = ['''' strrep(text(first:at - 1), '''', '''''') ''''];
    end
    if at <= numel(text)
      parts{end + 1} = sprintf('char(%d)', codes(at));
    end
    first = at + 1;
  end
  code = strjoin(parts, ', ');
  if numel(parts) > 1
    code = ['[' code ']'];
  end
end
