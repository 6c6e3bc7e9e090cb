function counts = read_count_true(mask, dim)
%READ_COUNT_TRUE SUM(MASK, DIM) of a large logical matrix, which Octave would first copy into doubles.
  counts = sum(uint8(mask), dim, 'double');
end
