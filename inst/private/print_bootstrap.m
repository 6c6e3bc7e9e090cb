function print_bootstrap(result, name_of)
%PRINT_BOOTSTRAP Each loading with its standard error and interval, two factors to a table.
  [noun, family] = text_noise(result.noise);
  rotated = '';
  if ~strcmp(result.rotate, 'none')
    rotated = sprintf(', with %s rotation', result.rotate);
  end
  drawn = 'rows';
  if result.block > 1
    drawn = sprintf('blocks of %d rows', result.block);
  end
  print_wrapped('Bootstrap of %s (%s)%s: %s of %s, of which %d failed.', text_counted(result.k, noun), ...
                family, rotated, text_counted(result.runs, 'resample'), drawn, result.failed);
  if result.k == 0
    print_wrapped('The model has no loadings.');
    return
  elseif result.runs - result.failed < 2
    print_wrapped('There are too few fits for a standard error.');
    return
  end

  used = numel(result.columns);
  shown = min(result.k, 10);
  rows = result_strongest(result, shown, 20 + 20 * (used <= 40));
  for first = 1:2:shown
    print_table(result, rows, first:min(first + 1, shown), upper(noun(1)), name_of);
  end
  fprintf('\n');
  print_wrapped('A * marks an interval that excludes 0.');
  if numel(rows) < used || shown < result.k
    print_wrapped('Shown: %d of %d variables and %d of %s. The fields se, lower and upper have all.', ...
                  numel(rows), used, shown, text_counted(result.k, noun));
  end
  print_blocks(text_left_out(size(result.se, 1), result.columns, name_of));
end

function print_table(result, rows, factors, letter, name_of)
  width = 20;
  marks = ' *';
  level = sprintf('%.4g%% interval', 100 * (1 - result.alpha));
  fprintf('\n%s', blanks(width));
  for h = factors
    fprintf('%7s %6s%16s', sprintf('%c%d', letter, h), 's.e.', level);
  end
  fprintf('\n');
  for i = rows
    [~, taken] = text_fit(name_of(i), width + 1);
    if taken > width
      print_wrapped('%s', name_of(i));
      line = blanks(width);
    else
      line = [name_of(i), blanks(width - taken)];
    end
    for h = factors
      mark = marks(1 + (result.lower(i, h) > 0 || result.upper(i, h) < 0));
      line = [line, sprintf('%7.2f%c%6.3f%7.2f to%6.2f', rounded(result.loadings(i, h)), mark, ...
                            result.se(i, h), rounded(result.lower(i, h)), ...
                            rounded(result.upper(i, h)))];
    end
    fprintf('%s\n', line);
  end
end

function value = rounded(value)
  % Adding 0 turns -0 into 0.
  value = round(100 * value) / 100 + 0;
end
