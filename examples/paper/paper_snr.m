function paper_snr(folder)
%PAPER_SNR sBIC against BIC at p = 20 and n = 500, for three signal-to-noise ratios.
  runs = 2000;
  table = published('snr');
  ours = zeros(size(table, 1), 2);
  fprintf('\nSignal-to-noise study, %d runs a point:', runs);
  for i = 1:size(table, 1)
    r = table(i, 2);
    result = ppca_simulate([table(i, 1) * ones(1, r), ones(1, 20 - r)], 500, 'Runs', runs, 'Seed', i);
    ours(i, :) = [result.correct.sbic, result.correct.bic];
    show_progress(i, size(table, 1));
  end

  names = {'sBIC', 'BIC'};
  report_agreement('shares', ours, table(:, 3:4), [], runs, ...
                   @(i, j) sprintf('%s at SNR %g, r = %d', names{j}, table(i, 1:2)));
  write_csv(folder, 'snr', {'snr', 'r', 'correct_sbic', 'correct_bic'}, [table(:, 1:2), ours]);
  panels = {};
  for snr = unique(table(:, 1)).'
    at = table(:, 1) == snr;
    panels(end + 1, :) = {sprintf('SNR = %g', snr), table(at, 2), ours(at, :), table(at, 3:4)};
  end
  save_panels(folder, 'snr', panels, 'true k', 'share correct', names);
end
