function text = advice(remedy, caller, options)
%ADVICE What to do about an error or warning of the core: '' or a space and a sentence.
%   REMEDY is the key that the core gave, which is the message's own name unless it knows better.
%   The tests follow each sentence to the right answer.
  remedies = {
    % The input
    'nonfinite',       'Rescale values that are too large or small, and use NaN for those that are missing.'
    'constant',        'Check that the observations are in the rows.'
    'constantColumns', 'Remove such columns to silence this warning.'
    'covariance',      'Pass the raw data instead, with its NaNs if it has any.'
    'leastSquares',    'Pass the raw data instead, with its NaNs; or give ppca_fit a k and ''Estimator'', ''uls''.'
    'positiveWeights', 'Remove the rows that should not count.'
    'looksLikeCovariance', 'For a covariance or correlation matrix, pass ''Xtype'', ''covariance'' and ''Nobs''.'
    'zeroRow',         'Read the file with ppca_read, which finds the header.'
    'tooLarge',        'Use fewer columns.'
    'giveK',           'Use fewer rows or columns, or give k to ppca_fit.'
    'memory',          'Use fewer columns, or merge blocks of rows with ppca_moments.'
    'numerical',       'Rescale the columns to similar sizes, and remove those that others determine.'
    % Missing values
    'rawData',         'Pass the raw data with its NaNs instead.'
    'dropGaps',        'Pass ''Missing'', ''drop'' to use the complete rows.'
    'acceptGaps',      'Set ''Missing'' to ''em'' or ''drop'' to accept missing values.'
    'keepMissing',     'Use ''Missing'', ''em'', which keeps every observed value.'
    'fewerComponents', 'Fit fewer components, or set ''MaxComponents''.'
    'sparseColumns',   'Remove such columns to silence this warning.'
    'degenerate',      'A larger k would need more complete rows.'
    'unpairedColumns', 'Treat close scores with care, or leave out one column of each pair.'
    % Dependent columns
    'rankDeficient',   'Remove the derived columns, or pass ''RankDeficient'', ''drop''.'
    'derived',         'Remove the derived columns, or pass ''RankDeficient'', ''derived''.'
    'project',         'Keep every column, and pass ''RankDeficient'', ''project''.'
    'anyRank',         'Leave out ''RankDeficient'' to have that allowed for.'
    'exact',           'Use ppca_sbic, which can take the data to be noise-free.'
    'dependentColumns', 'Remove what was left out to silence this warning.'
    'nearlyDependent', 'Remove what is derived.'
    'roundedSum',      'Keep every column, and leave out ''RankDeficient''.'
    'fixedSum',        ['That suits shares, ranks and average-referenced signals. Keep every ' ...
                        'column: without one, k comes out too large.']
    'projected',       'That suits cleaned signals. Keep every column, unless it is a total of others.'
    'noiseFree',       'If they should be noisy, pass only the columns that were measured.'
    % The assumptions of the sBIC
    'unequalNoise',    ['Use fa_sbic, which gives each column its own noise, or ppca_choose, ' ...
                        'which also sets minor factors aside.']
    'wideNoise',       'Use ppca_choose, which allows for it in wide data, as fa_sbic cannot.'
    'diagonal',        'Use ppca_choose, or fa_sbic with ''Noise'', ''diagonal''.'
    'wild',            'Set such cells to NaN, or use ppca_choose or ''Robust'', true, which do that.'
    'robust',          'Use ppca_choose, or pass ''Robust'', true.'
    'serial',          'Use ppca_choose, or pass ''Serial'', true.'
    'ordinal',         'Use ppca_choose, or fa_sbic with ''Ordinal'', ''auto''.'
    'choose',          'Use ppca_choose, which is made for such data.'
    % The fit
    'raiseLimit',      'Raise ''MaxComponents'', or leave it out.'
    'atLimit',         'Try fa_sbic or ppca_choose: unequal noise or too few rows can do this.'
    'chooseLimit',     'More columns for each factor would settle it.'
    'manyFactors',     'ppca_sbic has no such limit.'
    'moreRows',        'Ordinal needs more rows than columns. Try the sums of a few items each.'
    'heywood',         'The selection stands, but such a column has a factor almost to itself.'
    'notConverged',    'Try a larger ''Delta'', more ''Starts'' or a smaller ''MaxComponents''.'
    'unidentified',    'Fit no more factors than that, or add columns.'
    'itemNoise',       'Use ''Noise'', ''diagonal'' for ordinal items.'
    'likelihood',      'Use ''Estimator'', ''ml'', which allows for that.'
    'regressionScores', 'Use ''Method'', ''regression'', which shrinks them towards 0.'
    'rotation',        'Try fewer factors, or another rotation.'
    'target',          'Put zeros where a column should not load on that factor.'
    % The other functions
    'indefinite',      'To factor such items, pass the rows to ppca_choose, and its choice to ppca_fit. Only ''Estimator'', ''uls'' takes such a matrix itself.'
    'unknownCorrelations', 'Leave out one column of each such pair, or pass the rows to ppca_choose.'
    'failedRuns',      'Try fewer factors, or leave out columns that seldom vary.'
    'otherData',       'Pass the rows, and any ''Frequency'', that the model was fitted to.'
    'fewDraws',        'Raise ''Draws'', and scale the data to variances near 1, as the prior expects.'
  };
  text = '';
  row = strcmp(in_context(remedy, caller, options), remedies(:, 1));
  if any(row)
    text = [' ' remedies{row, 2}];
  end
end

function remedy = in_context(remedy, caller, options)
  % Some remedies depend on the call, which the core does not see.
  is = @(name, value) isfield(options, name) && strcmp(options.(name), value);
  switch remedy
    case 'missing'
      if is('Xtype', 'covariance') || is('Xtype', 'eigenvalues')
        remedy = 'rawData';
      elseif any(strcmp(caller, {'ppca_moments', 'ppca_evidence'}))
        remedy = 'dropGaps';
      elseif is('Missing', 'error')
        remedy = 'acceptGaps';
      elseif strcmp(caller, 'ppca_fit')
        remedy = 'fewerComponents';
      end
    case 'rankDeficient'
      if ~any(strcmp('RankDeficient', options_taken_by(caller)))
        remedy = '';
      end
    case {'atLimit', 'chooseLimit'}
      if isfield(options, 'MaxComponents')
        remedy = 'raiseLimit';
      elseif isfield(options, 'Noise') && any(options.Noise(:) > 1)
        remedy = 'chooseLimit';
      end
  end
end
