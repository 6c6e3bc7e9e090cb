function ppca_summary(result, varargin)
%PPCA_SUMMARY Print a result of this package.
%   PPCA_SUMMARY(RESULT)
%   PPCA_SUMMARY(RESULT, NAME, VALUE, ...)
%
%   RESULT is the INFO of PPCA_SBIC, FA_SBIC or PPCA_CHOOSE, or comes from
%   PPCA_FIT, PPCA_ASSESS, PPCA_BOOTSTRAP, PPCA_COMPARE or PPCA_SIMULATE. The text
%   fits 80 columns; for a large model it shows the first components and the
%   variables that load most on them.
%
%   Options:
%     Names   A name for each column of the data. Default: the result's own.
%     Sort    List the variables by the factor that they load most on (true).
%     Cutoff  A model's loadings below this size are left blank (0.3).
%
%   Example:
%     [X, names] = ppca_dataset('wine');
%     [model, info] = ppca_fit(X, 'MaxComponents', 10, 'Names', names);
%     ppca_summary(info)
%     ppca_summary(model, 'Sort', false, 'Cutoff', 0)
%
%   See also PPCA_PLOT, PPCA_REPORT, PPCA_SBIC, PPCA_CHOOSE, PPCA_FIT.

  caller = 'ppca_summary';
  check_count(caller, nargin, 1, Inf, 'result, ...');
  [view, result] = options_to_display(caller, result, varargin);
  switch result.kind
    case 'selection'
      print_blocks(text_selection(result, view.name_of));
    case 'choice'
      print_blocks(text_choice(result, view));
    case 'model'
      print_blocks(text_model(result, view));
    case 'assessment'
      print_blocks(text_assessment(result, view.name_of));
    case 'bootstrap'
      print_bootstrap(result, view.name_of);
    case 'comparison'
      print_blocks(text_comparison(result, view.name_of));
    case 'simulation'
      print_simulation(result);
  end
end
