function names = options_taken_by(caller)
%OPTIONS_TAKEN_BY The names of a public function's options. OPTIONS_TABLE describes each.
  input = {'Xtype', 'Nobs', 'Frequency', 'Missing', 'Names', 'Verbose'};
  preparing = {'Robust', 'Serial', 'Ordinal'};
  selecting = [{'Noise', 'MaxComponents', 'Centered', 'Standardize', 'Prior', 'RankDeficient', ...
                'Delta', 'Starts', 'Prune'}, input, preparing];
  fitting = {'Check', 'Columns', 'Distinct', 'Rotate', 'Target', 'Normalize', 'Weights', 'Estimator', 'Test'};
  criteria = {'Methods', 'Shape', 'Precision', 'Runs', 'Seed'};
  reading = {'Delimiter', 'Decimal', 'Encoding', 'HeaderRow', 'Columns', 'MissingCodes', 'Sheet'};
  taken = {
    'ppca_sbic',        [selecting, {'Check', 'Weights'}]
    'fa_sbic',          [selecting, {'Check', 'Weights'}]
    'ppca_choose',      [{'MaxComponents', 'Weights'}, input, preparing]
    'ppca_compare',     [selecting, criteria]
    'ppca_fit',         [selecting, fitting]
    'ppca_rotate',      {'Target', 'Normalize', 'Verbose'}
    'ppca_transform',   {'Method', 'Names'}
    'ppca_reconstruct', {'Names'}
    'ppca_logpdf',      {'Names'}
    'ppca_assess',      [input, {'Weights', 'Test'}]
    'ppca_bootstrap',   {'Runs', 'Alpha', 'Seed', 'Frequency', 'Weights', 'Names', 'Verbose'}
    'ppca_polychoric',  {'Ordinal', 'Frequency', 'Weights', 'Missing', 'Names', 'Verbose'}
    'ppca_moments',     {'Frequency', 'Missing', 'Names'}
    'ppca_read',        reading
    'ppca_report',      [reading, selecting, fitting, {'K', 'Methods'}]
    'ppca_summary',     {'Names', 'Sort', 'Cutoff'}
    'ppca_plot',        {'Names', 'Sort', 'Cutoff', 'Factors'}
    'ppca_simulate',    [criteria, {'Verbose'}]
    'ppca_evidence',    {'Frequency', 'Missing', 'Draws', 'Seed', 'Names', 'Verbose'}
    'sbic_solve',       {'Prior', 'Multiplicity'}
  };
  names = taken{strcmp(caller, taken(:, 1)), 2};
end
