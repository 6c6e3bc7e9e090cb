function run_weights(folder)
%RUN_WEIGHTS Fit the weights of PPCA_CHOOSE, and cross-validate them by data set.
%   FOLDER holds real data, as REAL_SETS describes. This rewrites the weights in the core and in
%   doc/choosing.md, and the tables of real data in doc/accuracy.md.
  if nargin < 1 || ~exist(fullfile(folder, 'index.csv'), 'file')
    error('KNOWN must name a folder of real data sets with an index.csv. See real_sets.m');
  end
  root = fileparts(fileparts(fileparts(mfilename('fullpath'))));
  addpath(fullfile(root, 'bench', 'accuracy'));
  state = warning('off', 'all');
  restore = onCleanup(@() warning(state));
  simulated = simulated_problems();
  sets = real_sets(folder);
  for s = 1:numel(sets)
    seed_generators(s);
    real{s} = real_problems(sets(s), 0.8 / numel(sets));
  end
  write_weights(root, fit_weights([simulated, real{:}]));

  folds = 10;
  fold = mod(0:numel(sets) - 1, folds);
  for out = unique(fold)
    weights = fit_weights([simulated, real{fold ~= out}]);
    for s = find(fold == out)
      score = real{s}(1).terms * weights;
      probability{s} = exp(score - max(score)) / sum(exp(score - max(score)));
    end
  end
  replace_section(fullfile(root, 'doc', 'accuracy.md'), 'make weights: real', ...
                  real_tables(sets, probability));
end

function one = problem(X, options, k, also, weight)
  % Another documented k earns part of the credit.
  [~, info] = ppca_choose(X, options{:});
  candidates = (0:numel(info.probability) - 1).';
  one = struct('terms', info.terms, 'credit', (candidates == k) + 0.3 * ismember(candidates, also), ...
               'weight', weight);
end

function problems = simulated_problems()
  % Their weights add up to 1.
  families = training_families();
  runs = 150 * [families{:, 3}];
  problems = cell(1, 0);
  for f = 1:size(families, 1)
    fprintf('%s\n', families{f, 1});
    for seed = 1:runs(f)
      seed_generators(1000 * seed + 500 + f);
      [X, k] = feval(families{f, 2});
      problems{end + 1} = problem(X, {}, k, [], 1 / sum(runs));
    end
  end
  problems = [problems{:}];
end

function problems = real_problems(known, weight)
  % A label that is less sure counts less.
  parts = variations(known);
  weight = weight * (0.6 + 0.4 * known.sure) / numel(parts);
  problems = cellfun(@(X) problem(X, known.options, known.k, known.also, weight), parts);
end

function write_weights(root, weights)
  % Both files list the terms in one order, each on a line with its weight.
  places = {fullfile('core', 'src', 'diagnose', 'weights.h'), '(?<=\n    )\S+(?=,)'
            fullfile('doc', 'choosing.md'), '(?<=\| )-?\d+\.\d+(?= \|)'};
  for i = 1:size(places, 1)
    file = fullfile(root, places{i, 1});
    rest = regexp(fileread(file), places{i, 2}, 'split');
    assert(numel(rest) == numel(weights) + 1, '%s does not list each weight once', file);
    text = [rest; arrayfun(@(w) sprintf('%.3f', w), weights.', 'UniformOutput', false), {''}];
    stream = fopen(file, 'w');
    fwrite(stream, [text{:}]);
    fclose(stream);
  end
  fprintf('The weights are %s.\n', mat2str(weights.', 3));
end
