function [text, encoding] = read_encoding(file, stream, count, encoding, is_given)
%READ_ENCODING The characters that the COUNT bytes of a STREAM stand for, without byte-order marks.
%   With no ENCODING they are UTF-8 if they can be, and otherwise Windows' western code page.
  [text, reach] = read_bytes(stream, count);
  if ~isempty(encoding) && ~text_matches({encoding}, '^utf-?8$')
    text = convert(file, uint8(text), encoding);
  elseif reach == 0
    encoding = 'UTF-8';
  else
    [start, encoding] = decode_utf8(file, uint8(text(1:reach)), is_given);
    text = [start, text(reach + 1:end)];
  end
  mark = native2unicode(uint8([239 187 191]), 'UTF-8');
  if strncmp(text, mark, numel(mark))
    % Files that were joined have one at the start of each part.
    text = strrep(text, mark, '');
  end
end

function [text, reach] = read_bytes(stream, count)
  % One character for each byte; beyond REACH all are ASCII. Read at once, they would take three
  % times the memory.
  block = 2 ^ 18;
  text = blanks(count);
  [done, reach] = deal(0);
  bytes = fread(stream, [1, block], '*uint8');
  while ~isempty(bytes)
    text(done + 1:done + numel(bytes)) = char(bytes);
    done = done + numel(bytes);
    if max(bytes) > 127
      reach = done;
    end
    bytes = fread(stream, [1, block], '*uint8');
  end
end

function [text, encoding] = decode_utf8(file, bytes, is_given)
  encoding = 'UTF-8';
  high = find(bytes > uint8(127));
  stray = high(~is_utf8(bytes, high));
  if isempty(stray)
    text = convert(file, bytes, encoding);
    return
  end
  line = 1 + nnz(bytes(1:stray(1)) == 10);
  if is_given
    read_refuse(file, line, 'is not UTF-8. Give another ''Encoding'', such as ''windows-1252''.');
  elseif numel(stray) > numel(high) / 2
    encoding = 'windows-1252';
    text = convert(file, bytes, encoding);
  else
    text = convert(file, mend_strays(bytes, stray), encoding);
  end
  warn('ppca_read', 'encoding', ['line %d is not UTF-8, so its letters were read as windows-1252. If ' ...
                                 'names look wrong, give ''Encoding''. Numbers are not affected.'], line);
end

function valid = is_utf8(bytes, high)
  % Which of the bytes above 127 belong to a well-formed sequence (Unicode's table 3-7).
  bytes(end + 3) = 0;
  [lead, second] = deal(bytes(high), bytes(high + 1));
  follows = @(step) bytes(high + step) >= 128 & bytes(high + step) < 192;
  span = 2 + (lead >= 224) + (lead >= 240);
  starts = lead >= 194 & lead <= 244 & follows(1) & (span < 3 | follows(2)) & (span < 4 | follows(3)) & ...
           ~(lead == 224 & second < 160) & ~(lead == 237 & second >= 160) & ...
           ~(lead == 240 & second < 144) & ~(lead == 244 & second >= 144);
  valid = false(size(high));
  for step = 0:3
    valid(find(starts & span > step) + step) = true;
  end
end

function bytes = mend_strays(bytes, stray)
  % UTF-8 with a few letters pasted in from a code page.
  pieces = mat2cell(bytes, 1, diff([0, reshape([stray - 1; stray], 1, []), numel(bytes)]));
  for code = unique(bytes(stray))
    letter = unicode2native(native2unicode(code, 'windows-1252'), 'UTF-8');
    pieces(2 * find(bytes(stray) == code)) = {letter};
  end
  bytes = [pieces{:}];
end

function text = convert(file, bytes, encoding)
  try
    text = reshape(native2unicode(bytes, encoding), 1, []);
  catch
    read_refuse(file, [], ['cannot be read as ''%s''. It is damaged, or needs another ''Encoding'', ' ...
                           'such as ''UTF-8'', ''UTF-16LE'' or ''windows-1250''.'], encoding);
  end
end
