function found = read_identifiers(X, names)
%READ_IDENTIFIERS The columns of X that number its rows.
%   They go up by one, or are named like an identifier and never repeat a whole number.
  least_rows = 5;
  found = zeros(1, 0);
  if size(X, 1) < least_rows
    return
  end
  start = X(1:least_rows, :);
  whole = find(all(start == round(start), 1));
  may_rise = all(diff(start(:, whole)) >= 1, 1);
  pattern = ['(^|[ ._])id$|^(id[ ._].*|index|row|obs|no\.?|nr\.?|#|unnamed: 0|' ...
             '(subj(ect)?|participant|respondent|record|case)[ ._]?(id|no|nr)?)$'];
  named = text_matches(names(whole), pattern);
  for at = find(may_rise | named)
    column = X(:, whole(at));
    % A few rows may have been deleted since they were numbered.
    steps = diff(column);
    rises = all(steps >= 1) && mean(steps == 1) > 0.9;
    if all(column == round(column)) && (rises || (named(at) && all(diff(sort(column)) > 0)))
      found(end + 1) = whole(at);
    end
  end
end
