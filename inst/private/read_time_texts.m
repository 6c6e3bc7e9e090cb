function texts = read_time_texts(values, origin, per_day)
%READ_TIME_TEXTS Dates and times as texts such as 2024-02-29 or 13:05:00, and '' for NaN.
%   VALUES count from the date number ORIGIN, with PER_DAY of them to a day. With NaN for ORIGIN
%   they are times of day or durations. With NaN for both they are periods, and stay as they count.
  texts = repmat({''}, size(values));
  there = abs(values) < flintmax();
  if ~any(there)
    return
  end
  values = reshape(values(there), [], 1);
  seconds = round(values * (86400 / per_day));
  clock = @(s) [floor(s / 3600), mod(floor(s / 60), 60), mod(s, 60)];
  if isnan(per_day)
    text = sprintf('%.15g\n', values);
  elseif isnan(origin)
    text = sprintf('%c%02d:%02d:%02d\n', [32 + 13 * (seconds < 0), clock(abs(seconds))].');
  else
    days = datevec(origin + floor(seconds / 86400));
    if any(mod(seconds, 86400))
      text = sprintf('%04d-%02d-%02d %02d:%02d:%02d\n', [days(:, 1:3), clock(mod(seconds, 86400))].');
    else
      text = sprintf('%04d-%02d-%02d\n', days(:, 1:3).');
    end
  end
  texts(there) = strtrim(regexp(text, '[^\n]+', 'match'));
end
