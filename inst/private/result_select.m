function [k, scores, info] = result_select(caller, X, given)
%RESULT_SELECT The work of PPCA_SBIC and FA_SBIC, from their parsed options.
  [X, given] = input_named(caller, X, given);
  [options, noise_names] = options_for_core(caller, X, given);
  if nargout < 3
    [k, scores] = call_core(caller, 'select', options, X);
  else
    [k, scores, info] = call_core(caller, 'select', options, X);
    info = result_selection(info, noise_names, given);
  end
end
