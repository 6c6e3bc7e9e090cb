function reproduce_paper(folder, decathlon_file)
%REPRODUCE_PAPER Regenerate the tables and numerical figures of Drton, McCormack and Windisch.
%   REPRODUCE_PAPER(FOLDER) writes CSV and PNG files there, and prints how each compares with the
%   published values. REPRODUCE_PAPER(FOLDER, DECATHLON_FILE) adds the decathlon panels, from a CSV
%   file of decathlon08 in R's msos: one header row, and 24 x 10 points.
  if ~isfolder(folder)
    mkdir(folder);
  end
  start = tic();
  paper_evidence(folder);
  paper_snr(folder);
  paper_tables(folder);
  paper_real_data(folder, 'wine', ppca_dataset('wine'));
  if nargin > 1 && ~isempty(decathlon_file)
    paper_real_data(folder, 'decathlon', dlmread(decathlon_file, ',', 1, 0));
  else
    fprintf('\nThe decathlon panels are skipped. To draw them: make paper DECATHLON=file.csv\n');
  end
  fprintf('\nWritten to %s in %.0f seconds.\n', folder, toc(start));
end
