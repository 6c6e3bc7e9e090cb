function text = read_workbook(file)
%READ_WORKBOOK The first sheet of a workbook as text with tabs, through the host's own reader.
  remedy = 'Save the sheet as CSV';
  if isempty(which('readcell')) && isempty(which('xlsread'))
    read_refuse(file, [], 'is a spreadsheet workbook. %s, or load Octave''s package io.', remedy);
  end
  try
    if isempty(which('readcell'))
      [~, ~, sheet] = xlsread(file);
    else
      sheet = readcell(file);
    end
  catch problem
    read_refuse(file, [], 'is a spreadsheet workbook that could not be read (%s). %s.', ...
                strtrim(problem.message), remedy);
  end
  sheet = cellfun(@spell, sheet.', 'UniformOutput', false);
  ends = repmat({char(9)}, size(sheet));
  ends(max(end, 1), :) = {newline};
  pieces = [sheet(:), ends(:)].';
  text = ['', pieces{:}];
end

function text = spell(value)
  if isempty(value) || isa(value, 'missing') || (isnumeric(value) && isnan(value))
    text = '';
  elseif isnumeric(value) || islogical(value)
    text = sprintf('%.17g', value);
    % The fewest digits that give the same number, since it may be a name or a label.
    if str2double(sprintf('%.15g', value)) == value
      text = sprintf('%.15g', value);
    end
  else
    text = ['"' strrep(char(value), '"', '""') '"'];
  end
end
