% Reading files: whatever the bytes, the result is a table or one of the reader's own errors.

%!shared pick
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! pick = @(list) list{randi(numel(list))};

%!function holds_for(make, count)
%!  options = {{}, {}, {}, {}, {'HeaderRow', 0}, {'HeaderRow', 2}, {'Columns', 2}, {'Decimal', ','}, ...
%!             {'Delimiter', ' '}, {'MissingCodes', {'a', 1}}};
%!  for seed = 1:count
%!    rand('state', seed);
%!    try
%!      [X, names, info] = read_from(make(), options{randi(numel(options))}{:});
%!    catch problem
%!      assert(any(strcmp(problem.identifier, {'ppca_sbic:file', 'ppca_sbic:option'})), ...
%!             'seed %d: %s', seed, problem.message);
%!      continue
%!    end
%!    assert(isreal(X) && ~isempty(X) && isequal(size(X), [numel(info.lines), numel(names)]) && ...
%!           iscellstr(names) && (~info.triangle || issymmetric(X)), 'seed %d', seed);
%!  end
%!endfunction

%!function text = random_cells(delimiter)
%!  stock = {'1', '2', '3', '.5', '120', '1,3', '"1,3"', '"1,2,4"', '1.234', '', '', 'NA', '-', ' -   ', ' $-   ', ...
%!           '$5', '4%', '.3*', 'id', 'a', 'two words', 'Total', 'M', 'SD', '#', '"', 'é'};
%!  stock = stock([1:4, randi(numel(stock), 1, randi(10))]);
%!  width = randi(5);
%!  line = @(~) strjoin(stock(randi(numel(stock), 1, merge(rand() < 0.7, width, randi([0 5])))), delimiter);
%!  text = strjoin(arrayfun(line, 1:randi(7), 'UniformOutput', false), "\n");
%!endfunction

%!test % any bytes
%! holds_for(@() randi([0 255], 1, randi(40)), 60);

%!test % any cells, in rows of any length
%! holds_for(@() random_cells(pick({',', ';', ' ', "\t"})), 200);

%!test % a damaged triangle
%! layout = @() struct('lower', rand() < 0.5, 'above', rand() < 0.5, 'beside', rand() < 0.5, ...
%!                     'delimiter', pick({',', ' '}), 'diagonal', pick({true, false, '-'}), ...
%!                     'padding', pick({[], '', 'NA'}));
%! holds_for(@() damaged(uint8(triangle_text(toeplitz([1 0.5 0.3 0.2]), {'a', 'b', 'c', 'd'}, layout()))), 100);
