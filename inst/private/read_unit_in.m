function [units, currency] = read_unit_in(texts)
%READ_UNIT_IN The unit beside the number in each of these TEXTS, or ''. CURRENCY is the pattern of money's units.
  % Only a currency may come first: S001 is a label.
  number = '[+\x{2212}-]?\d([\d.,'' \x{A0}\x{202F}]*\d)?';
  currency = '[A-Z]{0,2}[$\x{A3}\x{A5}\x{20A0}-\x{20BF}]|(?:EUR|USD|GBP|CHF)';
  % Accountants write a dash for zero, and a loss in brackets.
  amount = ['(\(?' number '\)?|-)'];
  units = repmat({''}, size(texts));
  short = cellfun('length', texts) <= 40;
  before = short;
  before(short) = text_matches(texts(short), ['^[-(]?(' currency ')[ \x{A0}]*' amount '$']);
  units(before) = regexprep(texts(before), ['^[-(]?(' currency ').*'], '$1', 'ignorecase');
  after = short;
  suffix = '[^\d\s.,:;"''()_+-][^\d\s"]{0,5}';
  after(short) = text_matches(texts(short), ['^' number '[ \x{A0}\x{202F}]?' suffix '$']);
  units(after) = regexprep(texts(after), '.*\d[ \x{A0}\x{202F}]?', '');
  zero = short;
  zero(short) = text_matches(texts(short), ['^-[ \x{A0}]*(' currency ')$']);
  units(zero) = regexprep(texts(zero), '^-[ \x{A0}]*', '');
end
