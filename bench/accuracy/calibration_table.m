function lines = calibration_table(top, names, right)
%CALIBRATION_TABLE How often answers are RIGHT, in each of the senses NAMES, by their probability TOP.
  lines = table_heading([{'probability of the answer', 'answers', 'its mean'}, names]);
  bands = {'under 0.5', 0, 0.5; '0.5 to 0.7', 0.5, 0.7; '0.7 to 0.9', 0.7, 0.9; '0.9 or more', 0.9, Inf
           'any', 0, Inf};
  for b = 1:size(bands, 1)
    in = top >= bands{b, 2} & top < bands{b, 3};
    lines{end + 1} = table_row([bands(b, 1), table_entries('%d', sum(in), false), ...
                                table_entries('%.2f', mean([top(in), right(in, :)], 1), false)]);
  end
end
