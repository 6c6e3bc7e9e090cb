function [k, warned, doubted] = attempt(rule)
%ATTEMPT The k of a RULE, or NaN if the package refuses; whether it warned; and whether of assumptions.
  k = NaN;
  lastwarn('');
  try
    evalc('k = rule();');
  catch problem
    if ~strncmp(problem.identifier, 'ppca_sbic:', 10)
      rethrow(problem);
    end
  end
  [text, identifier] = lastwarn();
  warned = ~isempty(text);
  doubted = any(strcmp(identifier, {'ppca_sbic:assumptions', 'ppca_sbic:unequalNoise'}));
end
