function read_scratch_write(file, target, bytes)
%READ_SCRATCH_WRITE Write BYTES to the temporary file TARGET, on the way to reading FILE.
  stream = fopen(target, 'w');
  written = stream >= 0;
  if written
    written = fwrite(stream, bytes) == numel(bytes);
    written = fclose(stream) == 0 && written;
  end
  if ~written
    read_refuse(file, [], 'needs the temporary file ''%s'', which could not be written.', target);
  end
end
