function table = options_table()
%OPTIONS_TABLE Every option: its name, the kind of value, and its range or choices.
%   An option that is not given is not passed on, so that the core's default applies.
%   OPTIONS_TAKEN_BY says which function takes which.
  rotations = {'none', 'varimax', 'quartimax', 'promax', 'oblimin', 'geomin', 'equamax', ...
               'parsimax', 'bifactor', 'target'};
  table = {
    'Noise',         'noise',   []
    'MaxComponents', 'whole',   [0 Inf]
    'Centered',      'flag',    []
    'Standardize',   'flag',    []
    'Xtype',         'choice',  {'data', 'covariance', 'eigenvalues'}
    'Nobs',          'whole',   [2 flintmax]
    'Frequency',     'vector',  []
    'Weights',       'vector',  []
    'Estimator',     'choice',  {'ml', 'uls', 'dwls', 'minres', 'pa', 'paf', 'principal-axis', 'wlsmv'}
    'Test',          'choice',  {'auto', 'normal', 'scaled'}
    'Normalize',     'flag',    []
    'Prior',         'matrix',  []
    'Missing',       'choice',  {'em', 'drop', 'error'}
    'RankDeficient', 'choice',  {'auto', 'drop', 'project', 'noisefree', 'error', 'derived'}
    'Delta',         'between', [0 1]
    'Starts',        'whole',   [1 1e6]
    'Prune',         'flag',    []
    'Robust',        'step',    []
    'Serial',        'step',    []
    'Ordinal',       'ordinal', []
    'Check',         'flag',    []
    'Distinct',      'flag',    []
    'Verbose',       'flag',    []
    'Rotate',        'choice',  rotations
    'Target',        'matrix',  []
    'Method',        'choice',  {'regression', 'bartlett', 'projection', 'anderson', 'tenberge'}
    'Methods',       'methods', []
    'Shape',         'between', [0 1e100]
    'Precision',     'between', [0 1e100]
    'Runs',          'whole',   [1 1e9]
    'Draws',         'whole',   [2 1e9]
    'Alpha',         'between', [0 1]
    'Seed',          'whole',   [0 flintmax]
    'Multiplicity',  'matrix',  []
    'Names',         'names',   []
    'Sort',          'flag',    []
    'Cutoff',        'least',   0
    'Factors',       'columns', []
    'Delimiter',     'text',    []
    'Decimal',       'choice',  {'.', ','}
    'Encoding',      'text',    []
    'HeaderRow',     'whole',   [0 flintmax]
    'Columns',       'columns', []
    'MissingCodes',  'codes',   []
    'Sheet',         'sheet',   []
    'K',             'whole',   [0 flintmax]
  };
end
