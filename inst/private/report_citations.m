function [text, references] = report_citations(text)
%REPORT_CITATIONS Turn each <key> in a TEXT into authors and a year, and list those works in full.
  muthen = ['Muth' native2unicode(uint8([195 169]), 'UTF-8') 'n'];
  works = {
    'nest', 'Achim, 2017', ['Achim, A. (2017). Testing the number of required dimensions in exploratory ' ...
        'factor analysis. The Quantitative Methods for Psychology, 13, 64-74.']
    'shifted', ['Asparouhov & ' muthen ', 2010'], ['Asparouhov, T., & ' muthen ', B. (2010). Simple second ' ...
        'order chi-square correction. Mplus technical appendix.']
    'ekc', 'Braeken & van Assen, 2017', ['Braeken, J., & van Assen, M. A. L. M. (2017). An empirical ' ...
        'Kaiser criterion. Psychological Methods, 22, 450-466.']
    'browne', 'Browne, 2001', ['Browne, M. W. (2001). An overview of analytic rotation in exploratory ' ...
        'factor analysis. Multivariate Behavioral Research, 36, 111-150.']
    'alpha', 'Cronbach, 1951', ['Cronbach, L. J. (1951). Coefficient alpha and the internal structure of ' ...
        'tests. Psychometrika, 16, 297-334.']
    'coefficients', 'Drton, McCormack & Windisch, n.d.', ['Drton, M., McCormack, A., & Windisch, D. (n.d.). ' ...
        'Asymptotics for model selection in probabilistic principal component analysis. Manuscript.']
    'sbic', 'Drton & Plummer, 2017', ['Drton, M., & Plummer, M. (2017). A Bayesian information criterion ' ...
        'for singular models. Journal of the Royal Statistical Society, Series B, 79, 323-380.']
    'promax', 'Hendrickson & White, 1964', ['Hendrickson, A. E., & White, P. O. (1964). Promax: A quick ' ...
        'method for rotation to oblique simple structure. British Journal of Statistical Psychology, 17, 65-70.']
    'horn', 'Horn, 1965', ['Horn, J. L. (1965). A rationale and test for the number of factors in factor ' ...
        'analysis. Psychometrika, 30, 179-185.']
    'limits', 'Hu & Bentler, 1999', ['Hu, L., & Bentler, P. M. (1999). Cutoff criteria for fit indexes in ' ...
        'covariance structure analysis: Conventional criteria versus new alternatives. Structural Equation ' ...
        'Modeling, 6, 1-55.']
    'bifactor', 'Jennrich & Bentler, 2011', ['Jennrich, R. I., & Bentler, P. M. (2011). Exploratory ' ...
        'bi-factor analysis. Psychometrika, 76, 537-549.']
    'oblimin', 'Jennrich & Sampson, 1966', ['Jennrich, R. I., & Sampson, P. F. (1966). Rotation for simple ' ...
        'loadings. Psychometrika, 31, 313-323.']
    'varimax', 'Kaiser, 1958', ['Kaiser, H. F. (1958). The varimax criterion for analytic rotation in ' ...
        'factor analysis. Psychometrika, 23, 187-200.']
    'kish', 'Kish, 1965', 'Kish, L. (1965). Survey sampling. Wiley.'
    'omega', 'McDonald, 1999', 'McDonald, R. P. (1999). Test theory: A unified treatment. Erlbaum.'
    'onatski', 'Onatski, 2010', ['Onatski, A. (2010). Determining the number of factors from empirical ' ...
        'distribution of eigenvalues. The Review of Economics and Statistics, 92, 1004-1016.']
    'package', 'The ppca-sbic developers, 2026', ['The ppca-sbic developers (2026). ppca-sbic: the singular ' ...
        'BIC for PCA and factor analysis.' version_note()]
    'satorra', 'Satorra & Bentler, 1994', ['Satorra, A., & Bentler, P. M. (1994). Corrections to test ' ...
        'statistics and standard errors in covariance structure analysis. In A. von Eye & C. C. Clogg ' ...
        '(Eds.), Latent variables analysis (pp. 399-419). Sage.']
    'ppca', 'Tipping & Bishop, 1999', ['Tipping, M. E., & Bishop, C. M. (1999). Probabilistic principal ' ...
        'component analysis. Journal of the Royal Statistical Society, Series B, 61, 611-622.']
    'map', 'Velicer, 1976', ['Velicer, W. F. (1976). Determining the number of components from the matrix ' ...
        'of partial correlations. Psychometrika, 41, 321-327.']
  };
  references = {};
  for work = works.'
    key = ['<' work{1} '>'];
    if ~isempty(strfind(text, key))
      text = strrep(text, key, work{2});
      references{end + 1} = work{3};
    end
  end
end

function text = version_note()
  % The description lies in packinfo once installed, and above inst in a checkout.
  text = '';
  folder = fileparts(fileparts(mfilename('fullpath')));
  for file = {fullfile(folder, 'packinfo', 'DESCRIPTION'), fullfile(fileparts(folder), 'DESCRIPTION')}
    if isfile(file{1})
      number = regexp(fileread(file{1}), 'Name: ppca-sbic\s.*?Version: *(\S+)', 'tokens', 'once');
      if ~isempty(number)
        text = [' Version ' number{1} '.'];
        return
      end
    end
  end
end
