function [values, sheet] = read_workbook_io(file, copy, folder, type, choose)
%READ_WORKBOOK_IO The cells of a sheet from A1 on, through XLS2OCT of Octave's package io.
%   COPY is FILE in the scratch FOLDER, and TYPE is 'xlsx' or 'ods'. CHOOSE picks the SHEET from the
%   sheets' names, and from which of them are hidden.
%   XLSOPEN takes one sheet for another when they were reordered, and leaves its folder behind after
%   an error. So only the chosen sheet is laid out here, as XLSOPEN would have unpacked it.
  check_archive(file, copy);
  part = @(name) archive_part(copy, name);
  put = @(name, xml) read_scratch_write(file, fullfile(folder, name), xml);
  sheets = struct('sh_names', {{'data'}}, 'type', 1, 'shId', 1, 'shtidx', []);
  book = struct('xtype', 'OCT', 'app', type, 'filename', copy, 'workbook', folder, 'changed', 0, ...
                'limits', [], 'sheets', sheets);
  values = {};
  if strcmp(type, 'xlsx')
    [xml, strings, sheet] = read_sheet_xlsx(part, choose);
    mkdir(fullfile(folder, 'xl', 'worksheets'));
    put('xl/worksheets/sheet1.xml', xml);
    put('xl/sharedStrings.xml', strings);
    values = add_cells(values, book, 0);
  else
    [blocks, above, sheet] = read_sheet_ods(part, choose);
    for i = 1:numel(blocks)
      put('content.xml', [' ' blocks{i}]);
      book.sheets.shtidx = [1, numel(blocks{i}) + 1];
      values = add_cells(values, book, above(i));
    end
  end
  is_text = cellfun('isclass', values, 'char');
  values(is_text) = read_xml_characters(values(is_text));
end

function values = add_cells(values, book, rows_above)
  [found, book] = xls2oct(book, 1);
  if ~isempty(found)
    [left, top] = deal(book.limits(1, 1) - 1, rows_above + book.limits(2, 1) - 1);
    values(top + (1:size(found, 1)), left + (1:size(found, 2))) = found;
  end
end

function check_archive(file, copy)
  most_bytes = 500e6;
  [status, summary] = system(['unzip -Zt ' quoted(copy) ' 2>&1']);
  bytes = str2double(regexp(read_utf8(summary), '\d+(?= bytes uncompressed)', 'match', 'once'));
  if status == 127
    read_refuse(file, [], ['is a workbook, which needs the program unzip: "sudo apt-get install unzip" ' ...
                           'on Debian or Ubuntu. Or save the sheet as CSV.']);
  elseif bytes > most_bytes
    read_refuse(file, [], 'unpacks to %.0f MB, and the limit is %.0f MB. Save the sheet as CSV.', ...
                ceil(bytes / 1e6), most_bytes / 1e6);
  elseif isnan(bytes)
    error('it is no complete zip archive');
  end
end

function xml = archive_part(copy, name)
  % The text of a member, or '' if there is none. A workbook names its own members, hence the check.
  no_such_member = 11;
  if isempty(regexp(name, '^\w[\w/. -]*$', 'once'))
    error('a part of it has an unusual name');
  end
  discard = '/dev/null';
  if ispc()
    discard = 'NUL';
  end
  [status, xml] = system(sprintf('unzip -p -C -P none %s %s 2>%s', quoted(copy), quoted(name), discard));
  if status > 1 && status ~= no_such_member
    error('its part %s does not unpack', name);
  end
  xml = read_utf8(xml);
end

function word = quoted(word)
  if ispc()
    word = ['"' word '"'];
  else
    word = ['''' strrep(word, '''', '''\''''') ''''];
  end
end
