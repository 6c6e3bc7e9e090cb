function format = read_signature(file)
%READ_SIGNATURE Which workbook or statistics package's file this is, by its first bytes; or [].
%   program  'SPSS', 'Stata', 'SAS' or 'workbook'.
%   type     ReadStat's name for the format, or a workbook's usual extension.
%   name     What a message calls such a file.
  % Each byte that is not printable ASCII stands as ~ in the patterns.
  formats = {
    '^\$FL[23]',                                'SPSS',     'sav',      'an SPSS file'
    '^.{0,200}SPSS PORT FILE|^.{456,480}SPSSPORT', 'SPSS',  'por',      'an SPSS file'
    '^<stata_dta>',                             'Stata',    'dta',      'a Stata file'
    '^~{12}.{0,100}SAS FILE',                   'SAS',      'sas7bdat', 'a SAS file'
    '^HEADER RECORD\*',                         'SAS',      'xport',    'a SAS file'
    '^PK~~.*opendocument\.spreadsheet',         'workbook', 'ods',      'a workbook'
    '^PK~~.*xl/(work|_rels|styles|shared|theme|draw)', 'workbook', 'xlsx', 'a workbook'
  };
  format = [];
  head = first_bytes(file);
  start = char(head);
  start(head < 32 | head > 126) = '~';
  found = find(~cellfun('isempty', regexp(start, formats(:, 1), 'once')), 1);
  begins = @(bytes) isequal(head(1:min(end, numel(bytes))), bytes);
  is_named = @(endings) endsWith(file, endings, 'IgnoreCase', true);
  if ~isempty(found)
    row = formats(found, 2:end);
  elseif numel(head) > 9 && head(1) >= 104 && head(1) <= 115 && head(2) <= 2 && isequal(head(3:4), [1 0])
    row = {'Stata', 'dta', 'a Stata file'};  % before Stata 13: a version, a byte order, and 1
  elseif begins([208 207 17 224])
    row = {'workbook', 'xls', 'a workbook'};
  elseif begins([80 75 3 4]) && is_named({'.xlsx', '.xlsm'})
    row = {'workbook', 'xlsx', 'a workbook'};
  elseif begins([80 75 3 4]) && is_named({'.ods'})
    row = {'workbook', 'ods', 'a workbook'};
  else
    return
  end
  format = cell2struct(row, {'program', 'type', 'name'}, 2);
end

function head = first_bytes(file)
  % READ_TEXT says what is wrong with a file that cannot be opened.
  head = zeros(1, 0);
  if isfile(file)
    stream = fopen(file, 'r');
    if stream >= 0
      head = reshape(fread(stream, 4096, 'uint8'), 1, []);
      fclose(stream);
    end
  end
end
