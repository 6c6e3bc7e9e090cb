function is_workbook = read_format(file, head, encoding)
%READ_FORMAT Refuse a file that is neither delimited text nor a workbook, by its first bytes.
  export = 'Export the table as CSV.';
  % Each byte that is not printable ASCII stands as ~ in the patterns.
  formats = {
    '^\$FL[23]',                     'an SPSS file', 'In SPSS, save it as CSV with values, not labels.'
    '^<stata_dta>|^[n-s]~~~.{0,5}~', 'a Stata file', 'In Stata, use "export delimited, nolabel".'
    '^HEADER RECORD\*|^~{12}.*SAS FILE', 'a SAS file', export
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
  is_workbook = begins([208 207 17 224]) || ...
                (begins([80 75 3 4]) && (text_matches({start}, 'xl/|opendocument\.spreadsheet') || ...
                                         endsWith(file, {'.xlsx', '.xlsm', '.ods'}, 'IgnoreCase', true)));
  if is_workbook
    return
  elseif begins([31 139])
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
