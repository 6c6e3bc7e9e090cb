function [is_time, origin, per_day] = read_time_formats(program, formats)
%READ_TIME_FORMATS Which display FORMATS of SPSS, Stata or SAS mark a number as a date or a time.
%   ORIGIN and PER_DAY are as READ_TIME_TEXTS takes them. The first pattern that matches counts.
  seconds = 86400;
  [gregorian, sixties] = deal(datenum(1582, 10, 14), datenum(1960, 1, 1));
  switch program
    case 'SPSS'
      known = {
        '^([AEJS]?DATE|DATETIME|YMDHMS|QYR|MOYR|WKYR)', gregorian, seconds
        '^[DM]?TIME',     NaN, seconds
        '^(WKDAY|MONTH)', NaN, NaN
      };
    case 'Stata'
      known = {
        '^%-?tc',  sixties, 1000 * seconds
        '^%-?t?d', sixties, 1
        '^%-?t',   NaN, NaN
      };
    otherwise
      known = {
        '^(DATETIME|DATEAMPM|MDYAMPM|DT[A-Z]+|NLDATM|[BE]8601D[NTXZ]|IS8601D[NTZ]|EURDFDT)', sixties, seconds
        '^(TIME|TOD|HHMM|HOUR|MMSS|NLTIM|[BE]8601[TL]|IS8601[TL])', NaN, seconds
        ['^(DATE|DAY|DDMMYY|MMDDYY|MMYY|YY|MON(TH|YY|NAME)|QTR|YEAR|WEEK|WORDDAT|DOWNAME|P?D?JUL|NLDATE|' ...
         '[BE]8601DA|IS8601DA|EURDF|MINGUO|NENGO|H(EB)?DATE)'], sixties, 1
      };
  end
  is_time = false(size(formats));
  [origin, per_day] = deal(NaN(size(formats)));
  for row = known.'
    found = ~is_time & ~cellfun('isempty', regexpi(formats, row{1}, 'once'));
    [is_time(found), origin(found), per_day(found)] = deal(true, row{2:3});
  end
end
