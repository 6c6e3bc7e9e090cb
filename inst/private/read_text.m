function [text, encoding] = read_text(file, given_encoding)
%READ_TEXT The text of a file, with a line feed after every line, and the name of its encoding.
%   A workbook comes as text with tabs, and has the encoding 'workbook'.
  if isfolder(file)
    read_refuse(file, [], 'is a folder. Give the name of a file in it.');
  elseif ~isfile(file)
    % FOPEN would go on to search the path, and might find another file of this name.
    read_refuse(file, [], 'does not exist, or is no ordinary file. The current folder is ''%s''.', ...
                pwd());
  end
  [stream, reason] = fopen(file, 'r');
  if stream < 0
    read_refuse(file, [], 'cannot be opened: %s.', reason);
  end
  closer = onCleanup(@() fclose(stream));
  head = reshape(fread(stream, 2 ^ 16, '*uint8'), 1, []);

  encoding = given_encoding;
  if isempty(encoding)
    encoding = marked_encoding(head);
  end
  read_format(file, head, encoding);
  bytes = read_check_size(file, stream);
  [text, encoding] = read_encoding(file, stream, bytes, encoding, ~isempty(given_encoding));
  text = plain_lines(text);
end

function encoding = marked_encoding(head)
  % By the byte-order mark, or by the zero bytes that digits have in UTF-16. Otherwise ''.
  marks = {'UTF-32LE', [255 254 0 0]; 'UTF-32BE', [0 0 254 255]; 'UTF-16LE', [255 254]
           'UTF-16BE', [254 255]; 'UTF-8', [239 187 191]};
  for mark = marks.'
    if isequal(double(head(1:min(end, numel(mark{2})))), mark{2})
      encoding = mark{1};
      return
    end
  end
  encoding = '';
  [odd, even] = deal(head(1:2:end - 1), head(2:2:end));
  if nnz(even == 0 & odd > 8 & odd < 127) > 0.7 * numel(even)
    encoding = 'UTF-16LE';
  elseif nnz(odd == 0 & even > 8 & even < 127) > 0.7 * numel(even)
    encoding = 'UTF-16BE';
  end
end

function text = plain_lines(text)
  % Line ends of any system become line feeds. Python's csv module leaves two returns on Windows.
  for ending = {[13 13 10], [13 10], 13}
    if isempty(strfind(text, char(13)))
      break
    end
    text = strrep(text, char(ending{1}), newline);
  end
  % DOS ends a file with the character 26, which here also stands in for NUL.
  text = strrep(text, char(0), char(26));
  if isempty(text) || text(end) ~= newline
    text = [text(1:find(uint8(text) ~= uint8(26), 1, 'last')), newline];
  end
end
