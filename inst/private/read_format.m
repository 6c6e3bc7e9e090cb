function read_format(file, head, encoding)
%READ_FORMAT Refuse a file that is not delimited text, by its first bytes.
%   The other files that can be read never come here: READ_SIGNATURE knows them.
  export = 'Export the table as CSV.';
  % Each byte that is not printable ASCII stands as ~ in the patterns.
  formats = {
    '^MATLAB \d\.\d MAT|^Octave-1-|^# Created by Octave', 'a file of saved variables', 'Use load.'
    '^RD[XAB][23]~|^X~{5}',          'an R data file', 'Load it in R, and use write.csv.'
    '^~HDF~|^CDF~',                  'an HDF5 or NetCDF file', export
    '^PAR1~|^ARROW1~',               'a Parquet or Arrow file', export
    '^~NUMPY',                       'a NumPy array', 'Write it with numpy.savetxt.'
    '^SQLite format',                'an SQLite database', export
    '^%PDF-|^\{\\rtf',               'a document', export
    '^PK~~|^BZh\d1AY|^~7zXZ|^7z~~|^Rar!~', 'a compressed archive', 'Unpack it first.'
    '^[~ ]*<(\?xml|!DOCTYPE|!doctype|html|HTML|table)', 'a web page or XML', export
    '^[~ ]*(\[[~ ]*)?\{[~ ]*"|^[~ ]*\[[~ ]*\[', 'JSON', export
  };
  start = char(head(1:min(end, 4096)));
  start(head(1:numel(start)) < 32 | head(1:numel(start)) > 126) = '~';
  begins = @(bytes) isequal(double(head(1:min(end, numel(bytes)))), bytes);
  if begins([31 139])
    read_refuse(file, [], 'is compressed by gzip. Unpack it, or if it is R''s, use write.csv there.');
  end
  for format = formats.'
    if ~isempty(regexp(start, format{1}, 'once'))
      read_refuse(file, [], 'is %s, not delimited text. %s', format{2:3});
    end
  end
  % A ninth of random bytes are control characters. Text has at most a stray few.
  controls = nnz(head < 9 | (head > 13 & head < 26));
  if controls > 2 + numel(head) / 25 && ~text_matches({encoding}, '^(utf-?(16|32)|ucs)')
    read_refuse(file, [], 'is a binary file, not delimited text. %s', export);
  end
end
