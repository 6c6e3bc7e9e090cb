function ppca_summary(result, varargin)
%PPCA_SUMMARY Print a selection, a model, a comparison or a simulation.
%   PPCA_SUMMARY(RESULT)
%   PPCA_SUMMARY(RESULT, 'Names', NAMES)
%
%   RESULT is the INFO of PPCA_SBIC or FA_SBIC, or comes from PPCA_FIT,
%   PPCA_COMPARE or PPCA_SIMULATE. NAMES is a cell array with a name for each
%   column of the data. The text fits 80 columns; for a large model it shows the
%   first components and the variables that load most on them.
%
%   Example:
%     [X, names] = ppca_dataset('wine');
%     [model, info] = ppca_fit(X, 'MaxComponents', 10);
%     ppca_summary(info)
%     ppca_summary(model, 'Names', names)
%
%   See also PPCA_PLOT, PPCA_SBIC, PPCA_FIT.

  caller = 'ppca_summary';
  check_count(caller, nargin, 1, Inf, 'result, ...');
  name_of = display_options(caller, result, varargin);
  switch result.kind
    case 'selection'
      print_selection(result, name_of);
    case 'model'
      print_model(result, name_of);
    case 'comparison'
      print_comparison(result);
    case 'simulation'
      print_simulation(result);
  end
end
