function [blocks, above, sheet] = read_sheet_ods(part, choose)
%READ_SHEET_ODS The XML of a sheet of an .ods file, fit for the package io.
%   PART gives a member of the archive, and CHOOSE picks the SHEET. Dates and times
%   become strings, and what io would misread is spelled out: repeated rows, TRUE, errors, markup.
%   The time that io takes for a row grows with the sheet, so the sheet comes as BLOCKS of rows.
%   ABOVE has the number of rows before each.
  content = part('content.xml');
  [starts, names] = regexp(content, '<table:table\s[^>]*?table:name="([^"]*)"', 'start', 'tokens');
  sheet = choose(read_xml_characters([cell(1, 0), names{:}]), are_hidden(content));
  number = sheet.number;
  ends = strfind(content, '</table:table>');
  xml = content(starts(number):ends(find(ends > starts(number), 1)) + 13);
  if isempty(xml)
    error('the sheet is cut short');
  end
  as_string = 'office:value-type="string"$2><text:p>$1</text:p></table:table-cell>';
  rest = '([^>]*?)(?:/>|>.*?</table:table-cell>)';
  unsaved = ['<table:table-cell office:value-type="string"$1><text:p>' read_unsaved_mark() ...
             '</text:p></table:table-cell>'];
  changes = {
    '<office:annotation[\s>].*?</office:annotation>', ''
    '<text:(s|tab|line-break)( [^>]*)?/>', ' '
    '</?text:(span|a)( [^>]*)?>', ''
    '<text:p [^>]*[^/]>', '<text:p>'
    ['office:value-type="date" office:date-value="([^"]*)"' rest], as_string
    '(<text:p>\d+-\d\d-\d\d)T(\d\d:)', '$1 $2'
    ['office:value-type="time" office:time-value="([^"]*)"' rest], as_string
    '<text:p>(-?)PT(\d+)H(\d+)M([\d.]+)S<', '<text:p>$1$2:$3:$4<'
    'office:value-type="(date|time)"', 'office:value-type="string"'
    '"boolean" office:boolean-value="true"', '"float" office:value="1"'
    '"boolean" office:boolean-value="false"', '"float" office:value="0"'
    'office:value-type="\w+"([^>]* calcext:value-type="error")', 'office:value-type="string"$1'
    '<table:table-cell(?![^>]*value-type)(?=[^>]* table:formula=)( [^>]*?)(?:/>|></table:table-cell>)', unsaved
  };
  xml = repeat_rows(regexprep(xml, changes(:, 1), changes(:, 2)));

  block = 50;
  [starts, tags] = regexp(xml, '<table:table-row(?=[ />])[^>]*', 'start', 'match');
  counts = max(str2double(regexp(tags, '(?<=number-rows-repeated=")\d+', 'match', 'once')), 1);
  above = cumsum(counts) - counts;
  % Each run of empty rows ends a block, and blocks without a value are dropped.
  first = mod(0:numel(starts) - 1, block) == 0 | diff([0, above]) > 1;
  blocks = mat2cell(xml, 1, diff([1, starts(first), numel(xml) - 13, numel(xml) + 1]));
  [blocks, above] = deal(blocks(2:end - 1), above(first));
  filled = ~cellfun('isempty', strfind(blocks, 'office:value-type'));
  [blocks, above] = deal(strcat('<table:table>', blocks(filled), '</table:table>'), above(filled));
end

function hidden = are_hidden(content)
  % A sheet is hidden by its style.
  styles = regexp(content, 'style:name="([^"]*)"[^>]*>\s*<style:table-properties[^>]*table:display="false"', 'tokens');
  tags = regexp(content, '<table:table\s[^>]*?table:name="[^"]*"[^>]*', 'match');
  hidden = ismember(regexp(tags, '(?<=table:style-name=")[^"]*', 'match', 'once'), [cell(1, 0), styles{:}]);
end

function xml = repeat_rows(xml)
  % Empty rows stay as they are, since the last of them may stand for a million.
  [rows, between] = regexp(xml, '<table:table-row [^>]*number-rows-repeated[^>]*[^/]>.*?</table:table-row>', ...
                           'match', 'split');
  for i = find(~cellfun('isempty', strfind(rows, 'office:value-type')))
    count = str2double(regexp(rows{i}, '(?<=number-rows-repeated=")\d+', 'match', 'once'));
    if ~(count * numel(rows{i}) <= 500e6)
      error('it unpacks to more than 500 MB');
    end
    rows{i} = repmat(regexprep(rows{i}, ' table:number-rows-repeated="\d+"', ''), 1, count);
  end
  pieces = [between; rows, {''}];
  xml = [pieces{:}];
end
