function bytes = read_check_size(file, stream)
%READ_CHECK_SIZE The bytes of an open file, which is rewound. One that is too large is refused.
  most_bytes = 500e6;  % reading takes up to about twenty times the file's size in memory
  fseek(stream, 0, 'eof');
  bytes = ftell(stream);
  frewind(stream);
  if bytes > most_bytes
    read_refuse(file, [], ['has %.0f MB, and the limit is %.0f MB. Split it, and merge the parts ' ...
                           'with ppca_moments.'], ceil(bytes / 1e6), most_bytes / 1e6);
  end
end
