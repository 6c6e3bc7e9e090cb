function forms = read_cell_forms(shapes, unit)
%READ_CELL_FORMS The grammar of cells: what each of these SHAPES holds, and how to read its digits.
%   A shape is a cell's text with 0 for every digit. UNIT may stand beside a number.
%   FORMS has a column for each of kind (see READ_CELL_KINDS), sign, decimals (the count of digits after
%   the mark), exponent_digits and exponent_sign.
  kinds = read_cell_kinds();
  shapes = plain_spelling(shapes(:), unit);
  count = numel(shapes);
  forms = struct('kind', repmat(kinds.word, count, 1), 'sign', 1 - 2 * strncmp(shapes, '-', 1), ...
                 'decimals', zeros(count, 1), 'exponent_digits', zeros(count, 1), ...
                 'exponent_sign', ones(count, 1));
  forms.kind(cellfun('isempty', shapes)) = kinds.empty;
  forms.kind(text_matches(shapes, missing_pattern())) = kinds.missing;
  forms.kind(text_matches(shapes, '^[+-]?inf(inity)?$')) = kinds.whole;

  exponent = '(e[+-]?|d[+-])0{1,4}$';
  at = find(text_matches(shapes, ['^[+-]?[.,]?0[0., '']*(' exponent '|$)']));
  mantissas = regexprep(shapes(at), {'^[+-]', '[eEdD].*'}, '');
  forms.exponent_digits(at) = cellfun('length', regexprep(shapes(at), '^[^eEdD]*[^0]*', ''));
  forms.exponent_sign(at) = 1 - 2 * text_matches(shapes(at), '[ed]-');

  whole = text_matches(mantissas, '^(0+|0{1,3}([ '']000)+)$');
  point = text_matches(mantissas, '^(0*|0{1,3}([, '']000)+|00?(,00)+,000)(\.0*)?$');
  % Four groups of three digits are more often a network address than a number.
  comma = text_matches(mantissas, '^(0*|0{1,3}([. '']000)+)(,0+)?$') & ...
          ~strcmp(mantissas, '000.000.000.000');
  either = point & comma & ~whole & forms.exponent_digits(at) == 0;
  has_point = text_matches(mantissas, '\.');
  point = point & ~(comma & ~has_point);
  comma = comma & ~point;
  forms.kind(at(point)) = kinds.point;
  forms.kind(at(comma)) = kinds.comma;
  forms.kind(at(either & point)) = kinds.maybe_point;
  forms.kind(at(either & comma)) = kinds.maybe_comma;
  forms.kind(at(whole)) = kinds.whole;
  forms.decimals(at(point)) = cellfun('length', regexprep(mantissas(point), '^[^.]*\.?', ''));
  forms.decimals(at(comma)) = cellfun('length', regexprep(mantissas(comma), '^[^,]*,?', ''));
end

function shapes = plain_spelling(shapes, unit)
  % Without padding and quotes, and with one way to write a space, an apostrophe and a minus.
  shapes = regexprep(shapes, {'[\s\x{A0}\x{2009}\x{202F}\x{3000}]+', '\x{2019}', ...
                              '[\x{2212}\x{2013}\x{2014}]', '^ ?=?"(.*)" ?$'}, {' ', '''', '-', '$1'});
  if ~isempty(unit)
    shapes = regexprep(shapes, [' ?' regexptranslate('escape', unit) ' ?'], '', 'once');
  end
  shapes = regexprep(shapes, {'^ | $', '^\(([.,]?0[0., ]*)\)$', '^([.,]?0[0., ]*)-$'}, {'', '-$1', '-$1'});
end

function pattern = missing_pattern()
  pattern = ['^(n/?a|n\.a\.?|<na>|[+-]?nan|null|none|nil|missing|#n/a|#nv|#null!|\\n|' ...
             '\.[a-z]?|\.\.|-{1,3}|\?|\*)$'];
end
