function label = text_variables(shown, used, which)
%TEXT_VARIABLES 'variable', or 'the 40 strongest of 500 variables' where WHICH is 'strongest'.
  label = 'variable';
  if shown < used
    label = sprintf('the %d %s of %d variables', shown, which, used);
  end
end
