function [k, M] = stream_file(file, p, block_rows)
%STREAM_FILE Choose k for a file of any length, holding one block of rows at a time.
%   [K, M] = STREAM_FILE(FILE, P, BLOCK_ROWS) reads rows of P doubles each.
%   STREAM_FILE() writes such a file, with three components, and reads it back.
  if nargin == 0
    [file, p, block_rows] = deal(tempname(), 20, 10000);
    remove = onCleanup(@() delete(file));
    write_sample(file, p, block_rows);
  end

  stream = fopen(file, 'r');
  if stream < 0
    error('stream_file: cannot open %s.', file);
  end
  finish = onCleanup(@() fclose(stream));
  M = [];
  while ~feof(stream)
    block = fread(stream, [p, block_rows], 'double').';
    M = ppca_moments(M, block);
  end
  k = ppca_sbic(M);
  fprintf('%d rows have %d components.\n', M.n, k);
end

function write_sample(file, p, block_rows)
  stream = fopen(file, 'w');
  loadings = randn(3, p);
  for block = 1:20
    fwrite(stream, (randn(block_rows, 3) * loadings + randn(block_rows, p)).', 'double');
  end
  fclose(stream);
end
