function kept = report_warnings(action, identifier, message)
%REPORT_WARNINGS Keep the package's warnings from 'start' to 'stop', even those that are turned off.
%   WARN adds each. Any action returns those kept before it, with a row {identifier, message} each.
  persistent warnings is_keeping
  kept = [cell(0, 2); warnings];
  switch action
    case {'start', 'stop'}
      [warnings, is_keeping] = deal(cell(0, 2), strcmp(action, 'start'));
    case 'add'
      if isequal(is_keeping, true)
        warnings(end + 1, :) = {identifier, message};
      end
  end
end
