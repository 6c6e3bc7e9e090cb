function blocks = text_prepared(prepared, name_of, used, missing)
%TEXT_PREPARED Say what was done to the data, if anything.
%   The optional USED lists the columns analysed, and MISSING counts the cells that were NaN.
  if nargin < 4
    [used, missing] = deal([], 0);
  end
  blocks = [on_ordinal(prepared.ordinal, name_of, used, missing), on_wild(prepared.wild, name_of)];
  if isfinite(prepared.nu)
    blocks{end + 1} = sprintf(['Rows were weighted against heavy tails and outliers, as a multivariate t ' ...
                               'with %.3g degrees of freedom.'], round(10 * prepared.nu) / 10);
  end
  if numel(prepared.filter) > 1 && abs(sum(prepared.filter)) < 1e-12
    text = 'The columns look like random walks, so the rows were differenced';
    if numel(prepared.filter) > 2
      text = sprintf('%s, and then whitened by an autoregressive filter of order %d', text, ...
                     numel(prepared.filter) - 2);
    end
    blocks{end + 1} = sprintf('%s.', text);
  elseif numel(prepared.filter) > 1
    blocks{end + 1} = sprintf(['Rows were taken to be in time order, and were whitened by an ' ...
                               'autoregressive filter of order %d.'], numel(prepared.filter) - 1);
  end
end

function blocks = on_ordinal(ordinal, name_of, used, missing)
  blocks = {};
  nouns = {'missing answer', 'missing value'};
  gaps = sprintf('%s %s allowed for', text_counted(missing, nouns{1 + isempty(ordinal)}), were(missing));
  if isempty(ordinal)
    if missing > 0
      blocks{end + 1} = sprintf('%s.', gaps);
    end
    return
  elseif isequal(ordinal, used)
    text = 'The columns were treated as ordinal';
  else
    text = sprintf('%s %s treated as ordinal (%s)', text_counted(numel(ordinal), 'column'), ...
                   were(numel(ordinal)), text_first_few(ordinal, name_of, 3));
  end
  if missing > 0
    text = [text ', and ' gaps];
  end
  blocks{end + 1} = sprintf('%s.', text);
end

function blocks = on_wild(wild, name_of)
  blocks = {};
  count = size(wild, 1);
  if count > 0
    cell_name = @(i) sprintf('row %d of %s', wild(i, 1), name_of(wild(i, 2)));
    blocks{end + 1} = sprintf('%s %s taken as missing (%s).', text_counted(count, 'wild cell'), were(count), ...
                              text_first_few(1:count, cell_name, 3));
  end
end

function verb = were(count)
  verbs = {'were', 'was'};
  verb = verbs{1 + (count == 1)};
end
