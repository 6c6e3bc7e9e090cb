function texts = read_xml_characters(texts)
%READ_XML_CHARACTERS Replace XML's references, such as &#233; and &amp;, in a cell array of TEXTS.
  for i = reshape(find(~cellfun('isempty', strfind(texts, '&#'))), 1, [])
    [codes, between] = regexp(texts{i}, '&#(x[\da-fA-F]{1,5}|\d{1,6});', 'tokens', 'split');
    pieces = [between; cellfun(@character, codes, 'UniformOutput', false), {''}];
    texts{i} = [pieces{:}];
  end
  texts = regexprep(texts, {'&lt;', '&gt;', '&quot;', '&apos;', '&amp;'}, {'<', '>', '"', '''', '&'});
end

function text = character(code)
  if code{1}(1) == 'x'
    number = hex2dec(code{1}(2:end));
  else
    number = str2double(code{1});
  end
  text = native2unicode(uint8(mod(floor(max(number, 32) ./ 256 .^ (0:3)), 256)), 'UTF-32LE');
end
