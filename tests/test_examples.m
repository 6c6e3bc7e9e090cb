% The examples for data in blocks. They lie in the checkout, and are not installed.

%!shared X, expected
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! X = planted(1000, 12, 3, 1) + 1e3;
%! [~, expected] = ppca_sbic(X);

%!testif ; exist(fullfile('examples', 'stream_file.m'), 'file')
%! addpath('examples');
%! file = tempname();
%! remove = onCleanup(@() delete(file));
%! stream = fopen(file, 'w');
%! fwrite(stream, X', 'double');
%! fclose(stream);
%! for block_rows = [7 250 5000]
%!   log = evalc('[k, M] = stream_file(file, 12, block_rows);');
%!   assert({k, M.n, selection_of(@ppca_sbic, M).scores}, {3, 1000, expected}, -1e-11);
%! end

%!testif ; exist(fullfile('examples', 'merge_shards.m'), 'file') && ~isempty(pkg('list', 'parallel'))
%! addpath('examples');
%! files = {tempname(), tempname(), tempname()};
%! remove = onCleanup(@() delete(files{:}));
%! for i = 1:3
%!   dlmwrite(files{i}, [1:12; X(i:3:end, :)], 'precision', 17);
%! end
%! log = evalc('[k, M] = merge_shards(files);');
%! assert({k, M.n, selection_of(@ppca_sbic, M).scores}, {3, 1000, expected}, -1e-11);
%! % A shard that is not there is an error, and is not left out.
%! fail('merge_shards([files, {tempname()}])');

%!testif ; exist(fullfile('examples', 'merge_shards.m'), 'file') && ~isempty(pkg('list', 'parallel'))
%! % These are refused before any connection is made. .ci/steps/cluster has the calls that connect.
%! addpath('examples');
%! fail('merge_shards({''a.csv''}, {})', 'HOSTS must be');
%! fail('merge_shards({''a.csv''}, ''localhost'')', 'HOSTS must be');
%! for seconds = {0, NaN, '5', [1 2]}
%!   fail('merge_shards({''a.csv''}, {''localhost''}, seconds{1})', 'SECONDS must be');
%! end

%!testif ; exist(fullfile('examples', 'merge_shards.m'), 'file') && ~isempty(pkg('list', 'parallel'))
%! % A gap is not taken for 0, and the shard at fault is named. One without rows does no harm.
%! addpath('examples');
%! shard = @(row) written(["a,b,c\n10,20,30\n" row "\n12,21,31\n13,25,39\n9,22,32\n"]);
%! [good, remove_good] = shard('11,24,33');
%! for row = {'11,,33', '11,NA,33', '11,none,33', '11,24,', '11,24'}
%!   [bad, remove] = shard(row{1});
%!   fail('merge_shards({good, bad})', [regexptranslate('escape', bad) ''': a cell is empty or is not a number']);
%! end
%! [bad, remove] = written("a,b,c\n1,2,\n3,5,\n");
%! fail('merge_shards({bad, good})', [regexptranslate('escape', bad) ''': it has numbers in 2 columns']);
%! fail('merge_shards({good, [good ''.lost'']})', 'the shard ''[^'']*\.lost''');
%! [empty, remove] = written("a,b,c\n");
%! log = evalc('[k, M] = merge_shards({empty, good});');
%! assert({M.n, M.mean}, {5, [11 22.4 33]}, 1e-12);
