function [xml, strings, sheet] = read_sheet_xlsx(part, choose)
%READ_SHEET_XLSX The XML of a sheet of an .xlsx file, and its shared STRINGS, fit for the package io.
%   PART gives a member of the archive, and CHOOSE picks the SHEET. Dates and times
%   become strings, and the forms of a cell that io would pass over become those that it knows.
  plain = @(name) regexprep(part(name), '<(/?)\w+:', '<$1');
  book = plain('xl/workbook.xml');
  sheets = regexp(book, '<sheet\s[^>]*>', 'match');
  sheet = choose(read_xml_characters(attribute(sheets, 'name')), text_matches(attribute(sheets, 'state'), 'hidden'));
  chosen = sheets(sheet.number);
  links = regexp(plain('xl/_rels/workbook.xml.rels'), '<Relationship\s[^>]*>', 'match');
  target = attribute(links(strcmp(attribute(links, 'Id'), attribute(chosen, '\w+:id'))), 'Target');
  xml = '';
  if isscalar(target)
    xml = plain(regexprep(['xl/' target{1}], '^xl//', ''));
  end
  if isempty(xml)
    error('the sheet is missing');
  elseif ~isempty(regexp(xml, '<c(?=[\s>])(?![^>]*\sr=")', 'once'))
    error('its cells have no addresses');
  end
  % The order of the attributes, formulas, phonetic guides and runs of rich text.
  runs = {'<rPh\s.*?</rPh>', '<rPr>.*?</rPr>', '</?r>|<phoneticPr[^>]*>|<t( [^>]*)?/>', '<t\s[^>]*>', '</t>\s*<t>'};
  without_runs = @(text) regexprep(regexprep(text, '>\s*\n\s*<', '><'), runs, {'', '', '', '<t>', ''});
  strings = regexprep(without_runs(plain('xl/sharedStrings.xml')), '<si/>', '<si></si>');
  % A formula whose value is the empty text has the type str, and an empty value.
  unsaved = ['<c(?=[^>]*( r="\w+"))(?![^>]* t="str"[^>]*><f[^<]*(?:</f>)?<v)[^>]*>' ...
             '<f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'];
  xml = regexprep(without_runs(xml), unsaved, ['<c$1 t="str"><v>' read_unsaved_mark() '</v></c>']);
  xml = regexprep(xml, ...
    {'<c\s[^>]*/>|<f(\s[^>]*)?/>|<f(\s[^>]*)?>[^<]*</f>', ' t="n"', ' t="d"', ...
     '<c(?=[^>]*( r="\w+"))(?=[^>]*( t="\w+"))[^>]*>', '<c(?![^>]* t=")(?=[^>]*( r="\w+"))(?=[^>]*( s="\d+"))[^>]*>', ...
     '<v/>|<v></v>'}, {'', '', ' t="str"', '<c$1$2>', '<c$1$2>', ''});
  is_1904 = ~isempty(regexp(book, 'date1904="(1|true)"', 'once'));
  xml = spell_times(xml, plain('xl/styles.xml'), is_1904);
end

function values = attribute(tags, name)
  values = regexprep(regexp(tags, ['\s' name '="[^"]*'], 'match', 'once'), '^[^"]*"', '');
end

function xml = spell_times(xml, styles, is_1904)
  % A date is a number whose style has the format of one.
  [dates, times] = time_styles(styles);
  origin = datenum(1899, 12, 30) + 1462 * is_1904;
  for kind = {dates, origin; times, NaN}.'
    if isempty(kind{1})
      continue
    end
    listed = sprintf('|%d', kind{1});
    [found, between] = regexp(xml, [' s="(?:' listed(2:end) ')"><v>([^<]+)</v>'], 'tokens', 'split');
    if ~isempty(found)
      texts = read_time_texts(str2double([found{:}]), kind{2}, 1);
      pieces = [between; strcat(' t="str"><v>', texts, '</v>'), {''}];
      xml = [pieces{:}];
    end
  end
end

function [dates, times] = time_styles(styles)
  [date_formats, time_formats] = deal([14:17, 22, 27:31, 36, 50:58, 71:74, 77, 81], [18:21, 32:35, 45:47, 75, 76, 78:80]);
  own = regexp(regexp(styles, '<numFmts.*?</numFmts>', 'match', 'once'), '<numFmt\s("[^"]*"|[^">])*>', 'match');
  numbers = str2double(attribute(own, 'numFmtId'));
  % Quoted text, escaped characters, colours and currencies say nothing about the number.
  codes = regexprep(read_xml_characters(attribute(own, 'formatCode')), ...
                    '"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General', '', 'ignorecase');
  has = @(pattern) ~cellfun('isempty', regexpi(codes, pattern, 'once'));
  is_date = has('[dy]') | (has('m') & ~has('[hs]'));
  date_formats = [setdiff(date_formats, numbers), numbers(is_date)];
  time_formats = [setdiff(time_formats, numbers), numbers(~is_date & has('[hs]'))];
  used = regexp(regexp(styles, '<cellXfs.*?</cellXfs>', 'match', 'once'), '<xf[\s/>][^>]*', 'match');
  formats = str2double(attribute(used, 'numFmtId'));
  [dates, times] = deal(find(ismember(formats, date_formats)) - 1, find(ismember(formats, time_formats)) - 1);
end
