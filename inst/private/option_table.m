function table = option_table()
%OPTION_TABLE Every option: its name, the kind of value, its range or choices, and who takes it.
%   An option that is not given is not passed on, so that the core's default applies.
%   Takers: s selection, f ppca_fit, c ppca_compare, t ppca_transform, m ppca_moments,
%   i ppca_simulate, e ppca_evidence, v sbic_solve, d ppca_summary and ppca_plot.
  table = {
    'Noise',         'noise',   [],                                                    'sfc'
    'MaxComponents', 'whole',   [0 Inf],                                               'sfc'
    'Centered',      'flag',    [],                                                    'sfc'
    'Standardize',   'flag',    [],                                                    'sfc'
    'Xtype',         'choice',  {'data', 'covariance', 'eigenvalues'},                 'sfc'
    'Nobs',          'whole',   [2 flintmax],                                          'sfc'
    'Frequency',     'vector',  [],                                                    'sfcme'
    'Prior',         'matrix',  [],                                                    'sfcv'
    'Missing',       'choice',  {'em', 'drop', 'error'},                               'sfcme'
    'RankDeficient', 'choice',  {'auto', 'drop', 'project', 'noisefree', 'error'},     'sfc'
    'Delta',         'between', [0 1],                                                 'sfc'
    'Starts',        'whole',   [1 1e6],                                               'sfc'
    'Prune',         'flag',    [],                                                    'sfc'
    'Verbose',       'flag',    [],                                                    'sfcie'
    'Rotate',        'choice',  {'none', 'varimax', 'quartimax', 'promax', 'oblimin'}, 'f'
    'Method',        'choice',  {'regression', 'bartlett', 'projection'},              't'
    'Methods',       'methods', [],                                                    'ci'
    'Shape',         'between', [0 1e100],                                             'ci'
    'Precision',     'between', [0 1e100],                                             'ci'
    'Runs',          'whole',   [1 1e9],                                               'ci'
    'Draws',         'whole',   [2 1e9],                                               'e'
    'Seed',          'whole',   [0 flintmax],                                          'cie'
    'Multiplicity',  'matrix',  [],                                                    'v'
    'Names',         'names',   [],                                                    'd'
  };
end
