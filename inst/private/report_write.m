function report_write(file, page)
%REPORT_WRITE Write the text PAGE beside FILE, and give it that name only once it is whole.
  is_octave = exist('OCTAVE_VERSION', 'builtin');
  if is_octave
    file = tilde_expand(file);
  end
  [~, mark] = fileparts(tempname());
  draft = [file '.' mark];
  bytes = unicode2native(page, 'UTF-8');
  [stream, reason] = fopen(draft, 'w');
  if stream < 0
    refuse(file, reason);
  end
  finish = onCleanup(@() discard(draft, is_octave));
  fwrite(stream, bytes);
  fclose(stream);
  if size_of(draft) ~= numel(bytes)
    refuse(file, 'the disk may be full');
  end
  % Octave's movefile and delete read a name as a pattern, and movefile gives it to a shell.
  if is_octave
    [status, reason] = rename(draft, file);
    moved = status == 0;
  else
    [moved, reason] = movefile(draft, file, 'f');
  end
  if ~moved
    refuse(file, reason);
  end
end

function count = size_of(file)
  stream = fopen(file, 'r');
  fseek(stream, 0, 'eof');
  count = ftell(stream);
  fclose(stream);
end

function discard(draft, is_octave)
  if isfile(draft) && is_octave
    unlink(draft);
  elseif isfile(draft)
    delete(draft);
  end
end

function refuse(file, reason)
  fail('ppca_report', 'file', 'cannot write ''%s'': %s.', file, reason);
end
