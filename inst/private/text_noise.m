function [noun, family, assumption] = text_noise(name)
%TEXT_NOISE The words for a noise structure of this name.
  switch name
    case 'isotropic'
      noun = 'component';
      family = 'probabilistic PCA';
      assumption = 'every column has the same noise variance';
    case 'diagonal'
      noun = 'factor';
      family = 'factor analysis';
      assumption = 'each column has its own noise variance';
    otherwise
      noun = 'factor';
      family = ['noise in ' name];
      assumption = 'the columns of a group share one noise variance';
  end
end
