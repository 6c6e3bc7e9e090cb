function paper_tables(folder)
%PAPER_TABLES The appendix's tables and their figures, and four more criteria on the same samples.
  runs = 1000;
  names = {'sbic', 'bic', 'ng1', 'ng2', 'gcv', 'aic', 'minka', 'pesel', 'parallel'};
  table = published('tables');
  cells = table(:, 1:4);
  [correct, distance, spread] = deal(zeros(size(table, 1), numel(names)));
  fprintf('\nAppendix tables, %d runs a cell:', runs);
  for i = 1:size(table, 1)
    [p, linear, n, r] = deal(cells(i, 1), cells(i, 2), cells(i, 3), cells(i, 4));
    signal = linear * (r + 1:-1:2) + ~linear * 5;
    result = ppca_simulate([signal, ones(1, p - r)], n, 'Methods', names, 'Runs', runs, ...
                           'Seed', i, 'Verbose', false);
    errors = abs(cell2mat(struct2cell(result.k).') - r);
    [correct(i, :), distance(i, :), spread(i, :)] = deal(mean(errors == 0), mean(errors), std(errors));
    show_progress(i, size(table, 1));
  end

  name_of = @(i, j) sprintf('%s at p = %d, linear = %d, n = %d, r = %d', names{j}, cells(i, :));
  report_agreement('shares', correct(:, 1:5), table(:, 5:9), [], runs, name_of);
  report_agreement('mean distances', distance(:, 1:5), table(:, 10:14), spread(:, 1:5), runs, ...
                   name_of);
  write_csv(folder, 'tables', [{'p', 'linear', 'n', 'r'}, strcat('correct_', names), ...
                               strcat('distance_', names)], [cells, correct, distance]);
  draw(folder, 'correct', 'share correct', cells, correct, table(:, 5:9));
  draw(folder, 'distance', 'mean distance', cells, distance, table(:, 10:14));
  print_accuracy(folder, names, cells, correct);
end

function draw(folder, name, y_label, cells, ours, theirs)
  shapes = {'isotropic', 'linear'};
  for setting = unique(cells(:, 1:2), 'rows').'
    panels = {};
    for n = unique(cells(:, 3)).'
      at = all(cells(:, 1:3) == [setting.', n], 2);
      panels(end + 1, :) = {sprintf('n = %d', n), cells(at, 4), ours(at, :), theirs(at, :)};
    end
    save_panels(folder, sprintf('%s_p%d_%s', name, setting(1), shapes{setting(2) + 1}), panels, ...
                'true k', y_label, {'sBIC', 'BIC', 'NG1', 'NG2', 'GCV'});
  end
end

function print_accuracy(folder, names, cells, correct)
  [settings, ~, group] = unique(cells(:, [1 3]), 'rows');
  member = group.' == (1:size(settings, 1)).';
  means = member * correct ./ sum(member, 2);
  fprintf('\n  Share correct, over both shapes and every true k:\n  %3s %5s', 'p', 'n');
  fprintf(' %7s', names{1:end - 1});
  fprintf(' %8s\n', names{end});
  fprintf(['  %3d %5d' repmat(' %7.2f', 1, numel(names)) '\n'], [settings, means].');
  fprintf(['  all cells' repmat(' %7.2f', 1, numel(names)) '\n'], mean(correct));
  write_csv(folder, 'accuracy', [{'p', 'n'}, names], [settings, means]);
end
