function report_check_file(file, source)
%REPORT_CHECK_FILE Refuse, before any work is done, a FILE that a report cannot or must not replace.
  caller = 'ppca_report';
  folder = fileparts(file);
  if isfolder(file)
    fail(caller, 'file', '''%s'' is a folder. Name the page itself, such as ''report.html''.', file);
  elseif ~isempty(folder) && ~isfolder(folder)
    fail(caller, 'file', 'there is no folder ''%s'' for the page.', folder);
  elseif ischar(source) && isrow(source) && isfile(file) && is_same(file, source)
    fail(caller, 'file', 'the page would replace the data in ''%s''. Give it another name.', source);
  end
end

function yes = is_same(file, source)
  % Equal bytes show it through any link or spelling of the path, on every system.
  streams = [fopen(file, 'r'), fopen(source, 'r')];
  finish = onCleanup(@() arrayfun(@fclose, streams(streams >= 0)));
  yes = all(streams >= 0);
  while yes && ~feof(streams(1))
    yes = isequal(fread(streams(1), 2 ^ 20, '*uint8'), fread(streams(2), 2 ^ 20, '*uint8'));
  end
end
