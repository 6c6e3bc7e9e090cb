function [X, is_guess] = read_triangle_matrix(steps, is_lower, margins)
%READ_TRIANGLE_MATRIX The correlations or covariances of which STEPS is a triangle, or [] if it is neither.
%   MARGINS comes from READ_TRIANGLE_LAYOUT. IS_GUESS tells that it may or may not have had a diagonal.
  telling = 6;      % fewer rows of data can look like covariances by accident
  rounding = 0.02;  % how far below 0 an eigenvalue of printed correlations may lie
  pairwise = 0.25;  % and one of correlations that were computed pair by pair
  [X, is_guess] = deal([], false);
  if ~is_lower
    steps = steps.';
  end
  count = size(steps, 1);
  if ~all(isfinite(steps(:))) || ~any(diag(steps)) || (count < 3 && ~margins.agree)
    return
  end
  covariances = steps + tril(steps, -1).';
  correlations = [zeros(1, count + 1); steps, zeros(count, 1)];
  correlations = correlations + correlations.' + eye(count + 1);
  [is_small, is_whole] = deal(all(abs(steps(:)) <= 1), all(steps(:) == round(steps(:))));
  if strcmp(margins.dropped, 'zeros')
    % Zeros may be data, as in a Guttman scale, so the numbers must speak for themselves.
    is_unit = all(diag(steps) == 1);
    if ~is_whole && (is_unit || margins.agree || (count > 3 && ~margins.clash)) && all(diag(steps) > 0) && ...
       is_nearly_definite(covariances, max(rounding, is_unit * pairwise))
      X = covariances;
    end
    return
  elseif all(diag(steps) == 1) && (~is_whole || margins.agree || margins.is_ragged)
    X = covariances;
    return
  elseif count < telling && ~margins.agree && (margins.clash || (is_whole && ~margins.is_ragged))
    return
  end

  is_named = margins.agree && (~is_small || isequal(margins.has_diagonal, true));
  with = (~is_small || ~isequal(margins.has_diagonal, false)) && all(diag(steps) > 0) && ...
         (is_named || is_nearly_definite(covariances, rounding));
  without = is_small && ~is_whole && ~isequal(margins.has_diagonal, true) && ...
            (margins.agree || margins.is_ragged || is_nearly_definite(correlations, pairwise));
  is_guess = with && without;
  if is_guess
    % Many correlations seldom pass for covariances, and those next to the diagonal are seldom all tiny.
    with = count >= telling || max(diag(steps)) < 0.1 || ~is_nearly_definite(correlations, rounding);
  end
  if with
    X = covariances;
  elseif without
    X = correlations;
  end
end

function holds = is_nearly_definite(S, slack)
  [~, failed] = chol(S + slack * diag(diag(S)));
  holds = failed == 0;
end
