function text = text_test(chisq, freedom, pvalue)
%TEXT_TEST 'chi-square 22.38 on 12 degrees of freedom, p = 0.0335'.
  chance = sprintf('= %.3g', pvalue);
  if pvalue < 1e-15
    chance = '< 1e-15';
  end
  text = sprintf('chi-square %.2f on %s of freedom, p %s', chisq, text_counted(freedom, 'degree'), chance);
end
