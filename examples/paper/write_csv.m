function write_csv(folder, name, header, values)
%WRITE_CSV A table with one header row.
  stream = fopen(fullfile(folder, [name '.csv']), 'w');
  fprintf(stream, '%s\n', strjoin(header, ','));
  fprintf(stream, [repmat('%.6g,', 1, numel(header) - 1) '%.6g\n'], values.');
  fclose(stream);
end
