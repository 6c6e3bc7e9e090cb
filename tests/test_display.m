% Printing and plotting.

%!shared H, info, model, names
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! H = test_data('holzinger');
%! info = selection_of(@fa_sbic, H);
%! model = ppca_fit(H, info, 'Rotate', 'oblimin');
%! names = {'x_1', '100%', 'a^{b}', '%s\n', 'say "hi"', '`date`', 'Größe', 'a@b', repmat('long ', 1, 30)};

%!function text = printed(varargin)
%!  text = evalc('ppca_summary(varargin{:})');
%!  lines = strsplit(text, "\n");
%!  assert(max(cellfun(@(line) numel(unicode2native([line ' '], 'latin1')), lines)) <= 81);
%!  assert(numel(lines) <= 60);
%!  text = strjoin(lines, ' ');
%!endfunction

%!function mentions(text, varargin)
%!  for wanted = varargin
%!    assert(~isempty(strfind(text, wanted{1})), 'no "%s" in: %s', wanted{1}, text);
%!  end
%!endfunction

%!function [h, finish] = drawn(varargin)
%!  h = quietly(@figure, 'Visible', 'off');
%!  finish = onCleanup(@() close(h));
%!  assert(ppca_plot(varargin{:}), h);
%!  % The panels of a bootstrap share their labels.
%!  panels = findobj(h, 'Type', 'axes', 'Tag', '');
%!  labelled = @(which) arrayfun(@(ax) ~isempty(get(get(ax, which), 'String')), panels);
%!  enough = {@all, @any}{1 + strcmp(varargin{1}.kind, 'bootstrap')};
%!  assert(enough(labelled('XLabel')) && enough(labelled('YLabel')));
%!endfunction

%!function values = data_of(h, tag, property)
%!  values = cell2mat(arrayfun(@(x) get(x, property)(:), flipud(findobj(h, 'Tag', tag))', 'UniformOutput', false));
%!endfunction

%!test % a selection
%! mentions(printed(info), '3 factors (factor analysis)', '56.7%', '43.2%', 'BIC would choose 3', 'its own noise');
%! mentions(printed(selection_of(@ppca_sbic, test_data('wine'))), '8 components', 'BIC would choose 4', 'same noise');
%! mentions(printed(selection_of(@ppca_sbic, [H(:, 1:8), ones(301, 1)]), 'Names', circshift(names, -2)), 'dependent: 100%.');
%! mentions(printed(selection_of(@ppca_sbic, test_data('wine_wide'))), 'swapped');
%! mentions(printed(selection_of(@ppca_sbic, H, 'Noise', {1:9 > 3, 1:9 > 6}, 'MaxComponents', 0)), '2 groups (no. 1)');

%!test % a model
%! mentions(printed(model, 'Names', names), names{1:8}, 'oblimin', '0.513', '22.38 on 12 degrees', 'Correlations');
%! mentions(printed(ppca_fit(H, 0)), '0 components', 'column 9');
%! mentions(printed(ppca_fit(H, 8), 'Names', char(names)), 'saturated');

%!function lacks(text, varargin)
%!  for unwanted = varargin
%!    assert(isempty(strfind(text, unwanted{1})), '"%s" in: %s', unwanted{1}, text);
%!  end
%!endfunction

%!test % the shares of variance add up to the mean communality after an oblique rotation
%! shares = str2num(regexp(printed(model), '% of variance([ \d.]+)', 'tokens', 'once'){1});
%! assert(shares, 100 * model.variance(:)', 0.05);
%! assert(sum(shares), 100 * mean(1 - model.uniqueness), 0.15);

%!test % the estimator and the test are named
%! mentions(printed(model), 'by maximum likelihood', 'Test of fit: chi', 'assumes normal rows', 'Log-likelihood');
%! mentions(printed(ppca_assess(model, H)), 'by maximum likelihood', 'Uncorrected test', 'assumes normal rows');
%! lacks(printed(ppca_assess(model, H)), 'robust', 'Kish');
%! items = 1 + (H > median(H)) + (H > quantile(H, 0.8));
%! for row = {H, 'ml', 'maximum likelihood'; H, 'uls', 'unweighted least squares'
%!            items, 'dwls', 'diagonally weighted least squares'}'
%!   [X, estimator, words] = row{:};
%!   fitted = ppca_fit(X, 3, 'Noise', 'diagonal', 'Estimator', estimator, 'Test', 'scaled');
%!   mentions(printed(fitted), words, 'Scaled test of fit: chi');
%!   mentions(printed(ppca_assess(fitted, X)), words, 'Scaled test of fit: chi', 'robust forms');
%!   lacks([printed(fitted), printed(ppca_assess(fitted, X))], 'NaN', 'Uncorrected', 'assumes normal');
%! end

%!test % notes are printed as they are, and the test of new rows is a corrected one
%! untested = setfield(setfield(model, 'pvalue', NaN), 'note', 'No test: 100%s.');
%! mentions(printed(untested), 'No test: 100%s.');
%! lacks(printed(untested), 'assumes normal', 'none applies');
%! text = printed(ppca_assess(ppca_fit(H(1:2:end, :), 2, 'Noise', 'diagonal'), H(2:2:end, :)));
%! mentions(text, 'new rows', 'Test of fit: chi');
%! lacks(text, 'Uncorrected');

%!test % reliability
%! result = ppca_assess(model, H);
%! mentions(printed(result), sprintf('alpha %.2f, omega total %.2f', result.alpha, result.omega_total), ...
%!          sprintf('scale: F1 %.2f', result.scale_omega(1)), sprintf('scores: F1 %.2f', result.determinacy(1)));
%! lacks(printed(ppca_assess(ppca_fit(H, 0), H)), 'omega', 'Determinacy', 'NaN');

%!test % sampling weights
%! w = 1 + mod(1:301, 3)';
%! weighted = ppca_fit(H, 3, 'Noise', 'diagonal', 'Weights', w);
%! for result = {weighted, ppca_assess(weighted, H), selection_of(@fa_sbic, H, 'Weights', w), ...
%!               nthargout(2, @ppca_choose, H, 'Weights', w)}
%!   mentions(printed(result{1}), '258.1 effective rows', 'Kish''s effective number');
%! end

%!test % results of older releases print as new ones do
%! assert(printed(rmfield(model, {'variance', 'estimator', 'test', 'note', 'options'})), printed(model));
%! old = rmfield(ppca_assess(model, H), {'estimator', 'test', 'new_rows', 'alpha', 'omega_total', ...
%!                                       'omega_hierarchical', 'scale_omega', 'determinacy'});
%! mentions(printed(old), 'maximum likelihood', 'Uncorrected test');

%!function rows = table_of(varargin)
%!  rows = strsplit(regexp(evalc('ppca_summary(varargin{:})'), 'Unique\n(.*?)\n\n', 'tokens'){1}{1}, "\n");
%!endfunction

%!test % loadings are sorted by factor, and small ones are blank
%! named = ppca_fit(H, info, 'Rotate', 'oblimin', 'Names', num2cell('abcdefghi'));
%! rows = char(table_of(named));
%! assert(rows(:, 1)', 'edfcabghi');
%! assert(rows([1 9], :), ['e              0.89              0.243'; 'i                    0.37  0.46  0.543']);
%! rows = char(table_of(named, 'Sort', false, 'Cutoff', 0));
%! assert(str2num(rows(:, 2:end)), [named.loadings, named.uniqueness], 0.005);
%! assert(char(table_of(named, 'Cutoff', 0.65))(:, 1)', 'edfcghabi');
%! assert(char(table_of(named, 'Names', num2cell('ABCDEFGHI')))(:, 1)', 'EDFCABGHI');
%! assert(char(table_of(ppca_rotate(named, 'bifactor'), 'Cutoff', 0.35))(:, 1)', 'acibedfgh');

%!test % names line up by the places that they fill, and long ones keep both ends
%! odd = {'abcd', 'Größ', '身長', ['e' char([204 129]) 'abc'], "a\nb\033", '', ['first ' repmat('é', 1, 99) ' last'], 'x', 'y'};
%! rows = table_of(model, 'Names', odd, 'Sort', false, 'Cutoff', 0);
%! assert(cellfun(@numel, rows(1:6)) - numel(rows{1}), [0 2 2 2 0 0]);
%! assert({rows{5}(1:4), rows{6}(1:8)}, {'a b ', 'column 6'});
%! assert(~isempty(regexp(rows{7}, '^first é+\.\.\.é+ last$', 'once')) && numel(unicode2native(rows{7}, 'latin1')) == 70);

%!test % names that are not UTF-8 are taken for the western code page
%! odd = {char([200 65]), char([128 128]), char([65 226])};
%! mentions(evalc('ppca_summary(model, ''Names'', [odd, odd, odd])'), 'ÈA', '€€', 'Aâ');

%!test % every kind uses its own names, and says how the data were prepared
%! spoilt = H;
%! spoilt(5, 2) = 999;
%! [~, choice] = ppca_choose(spoilt, 'Names', names);
%! fitted = ppca_fit(spoilt, choice);
%! for result = {choice, fitted, selection_of(@ppca_sbic, spoilt, 'Robust', true, 'Names', names), ...
%!               quietly(@ppca_compare, spoilt, 'Robust', true, 'Names', names)}
%!   mentions(printed(result{1}), 'row 5 of 100%');
%! end
%! mentions(printed(ppca_assess(model, H, 'Names', names)), 'RMSEA', 'Größe');
%! mentions(printed(ppca_bootstrap(H, model, 'Runs', 20, 'Names', names)), '95% interval', '%s\n');

%!test % large results stay short
%! [large, chosen] = ppca_fit(planted(600, 500, 30, 1), 'Rotate', 'promax');
%! mentions(printed(large), '20 of 500 variables');
%! mentions(printed(chosen), '30 components');

%!test % comparisons and simulations
%! assert(~isempty(regexp(printed(ppca_compare(H)), 'sBIC +7 +BIC +4 .*Parallel analysis +3', 'once')));
%! assert(evalc('ppca_compare(H)'), evalc('ppca_summary(ppca_compare(H))'));
%! result = ppca_simulate([3 1 1], 20, 'Runs', 40);
%! mentions(printed(result), '40 samples', '1 true component:', sprintf('%.1f%%', 100 * result.correct.bic));

%!test
%! for f = {@ppca_summary, @ppca_plot}
%!   expect_error('type', 'kind is ''moments''', f{1}, ppca_moments(H));
%!   expect_error('type', 'lost its field ''bic''', f{1}, rmfield(info, 'bic'));
%!   expect_error('size', '2 entries', f{1}, model, 'Names', {'a', 'b'});
%!   expect_error('option', 'Names', f{1}, model, 'Names', 1:9);
%! end

%!testif ; ~isempty(available_graphics_toolkits())
%! [h, finish] = drawn(info);
%! assert(data_of(h, 'eigenvalues', 'YData'), info.eigenvalues);
%! assert({data_of(h, 'sbic', 'YData'), data_of(h, 'bic', 'YData')}, {info.scores, info.bic});
%! assert(data_of(h, 'posterior', 'YData'), sum(info.posterior, 2));
%! assert(sort(data_of(h, 'winner', 'YData')), [info.scores(4, 2), info.eigenvalues(3)]);

%!testif ; ~isempty(available_graphics_toolkits())
%! [h, finish] = drawn(model, 'Names', names);
%! picture = findobj(h, 'Tag', 'loadings');
%! ax = get(picture, 'Parent');
%! assert(get(picture, 'CData'), model.loadings);
%! assert({get(ax, 'YTickLabel'){1:3}, get(ax, 'TickLabelInterpreter')}, [names(1:3), {'none'}]);
%! if strcmp(graphics_toolkit(h), 'gnuplot')
%!   assert(~any(ismember('`"', [get(ax, 'YTickLabel'){:}])));
%!   file = [tempname() '.svg'];
%!   remove = onCleanup(@() delete(file));
%!   quietly(@print, h, '-dsvg', file);
%!   mentions(fileread(file), '>x_1<', '>100%<', '>a^{b}<', '>%s\n<', '`date`', '>a@b<');
%! end

%!testif ; ~isempty(available_graphics_toolkits())
%! result = ppca_compare(H);
%! [h, finish] = drawn(result);
%! for name = fieldnames(result.k)'
%!   assert(data_of(h, name{1}, 'YData'), result.scores.(name{1}));
%! end
%! assert(sort(data_of(h, 'winner', 'XData')), sort(cell2mat(struct2cell(result.k)))');

%!testif ; ~isempty(available_graphics_toolkits())
%! result = ppca_simulate([3 2 1 1], 30, 'Runs', 50);
%! [h, finish] = drawn(result);
%! assert(data_of(h, 'sbic', 'YData'), mean(result.k.sbic == data_of(h, 'sbic', 'XData')')');

%!testif ; ~isempty(available_graphics_toolkits())
%! % the odd cases draw too
%! exact = H(:, 1:2) * reshape(sin((1:40) .^ 2), 2, 20);
%! for result = {ppca_fit(H, 0), ppca_fit(H, 1), ppca_fit(planted(30, 300, 2, 1)), selection_of(@ppca_sbic, H(:, 1)), ...
%!               selection_of(@ppca_sbic, exact), selection_of(@ppca_sbic, test_data('states')), ...
%!               nthargout(2, @ppca_fit, H, 2), quietly(@ppca_compare, exact, 'Methods', {'sbic', 'parallel'})}
%!   [h, finish] = drawn(result{1});
%!   assert(~isempty(findobj(h, 'Type', 'axes')));
%!   printed(result{1});
%!   clear finish
%! end

%!testif ; ~isempty(available_graphics_toolkits())
%! result = ppca_assess(model, H);
%! [h, finish] = drawn(result);
%! assert(get(findobj(h, 'Tag', 'residuals'), 'CData'), result.residuals);

%!testif ; ~isempty(available_graphics_toolkits())
%! result = ppca_bootstrap(H, model, 'Runs', 30);
%! [h, finish] = drawn(result, 'Cutoff', 0);
%! ends = reshape(data_of(h, 'intervals', 'XData'), 3, 9, 3);
%! assert({data_of(h, 'loadings', 'XData'), squeeze(ends(1, :, :)), squeeze(ends(2, :, :))}, ...
%!        {result.loadings, result.lower, result.upper});

%!testif ; ~isempty(available_graphics_toolkits())
%! % a biplot has the scores, and arrows in proportion to the loadings
%! [h, finish] = drawn(model, H, 'Names', names, 'Factors', [1 3]);
%! assert([data_of(h, 'scores', 'XData'), data_of(h, 'scores', 'YData')], ppca_transform(model, H)(:, [1 3]));
%! tips = [data_of(h, 'loadings', 'XData'), data_of(h, 'loadings', 'YData')](2:7:end, :);
%! assert(tips / tips(1), model.loadings(:, [1 3]) / model.loadings(1), 1e-12);
%! texts = findobj(h, 'Type', 'text');
%! assert(all(strcmp(get(texts(ismember(get(texts, 'String'), names)), 'Interpreter'), 'none')));
%! expect_error('type', 'biplot', @ppca_plot, info, H);
%! expect_error('size', '', @ppca_plot, model, H(:, 1:8));
%! expect_error('option', 'at most 3', @ppca_plot, model, H, 'Factors', [1 4]);

%!testif ; ~isempty(available_graphics_toolkits())
%! % so do no factor, one factor, one row, gaps, and the first release's structs
%! stored = load(fullfile(fileparts(which('test_data')), '..', 'data', 'format1.mat'));
%! [none, one] = deal(ppca_fit(H, 0), ppca_fit(H, 1));
%! for call = {{none, H}, {one, with_gaps(H, 0.1, 1)}, {model, H(1, :)}, {ppca_assess(none, H)}, {stored.model}, ...
%!             {stored.info}, {ppca_bootstrap(H, none, 'Runs', 5)}, {ppca_bootstrap(H, one, 'Runs', 5)}}
%!   [h, finish] = drawn(call{1}{:});
%!   assert(~isempty(findobj(h, 'Type', 'axes')));
%!   clear finish
%! end

%!test % a fit of wide data with unequal noise has no eigenvalues to draw
%! [~, wide] = ppca_fit(planted(30, 80, 2, 1), 2, 'Noise', 'diagonal');
%! [h, finish] = drawn(wide);
%! assert({numel(findobj(h, 'Tag', 'eigenvalues')), numel(findobj(h, 'Tag', 'posterior'))}, {0, 1});

%!test % a comparison's note is printed, and a covariance is not sent to a test that needs rows
%! mentions(printed(setfield(ppca_compare(H, 'Methods', {'map'}), 'note', 'On 100%s.')), 'On 100%s.');
%! text = printed(ppca_fit(cov(H), 3, 'Xtype', 'covariance', 'Nobs', 301));
%! mentions(text, 'assumes normal rows.');
%! lacks(text, 'scaled');

%!testif ; ~isempty(available_graphics_toolkits())
%! % no label is a word that MATLAB reserves in the values of properties
%! reserved = {'default', 'remove', 'factory'};
%! [h, finish] = drawn(model, H, 'Names', [reserved, names(4:end)]);
%! texts = get(findobj(h, 'Type', 'text'), 'String');
%! assert({ismember(reserved, texts), ismember(reserved, strtrim(texts))}, {false(1, 3), true(1, 3)});

%!test % a value that rounds to 0 has no sign
%! text = printed(setfield(setfield(ppca_assess(model, H), 'tli', -1e-9), 'alpha', -0.004));
%! mentions(text, 'TLI    0.000', 'alpha 0.00,');

%!test % Bartlett's correction is named only where there is one
%! mentions(printed(model), ', with Bartlett''s small-sample correction');
%! mentions(printed(ppca_assess(model, H)), ', without Bartlett''s small-sample correction', 'test of sphericity');
%! lacks(printed(ppca_fit(H, 2, 'Noise', 1:9 > 3)), 'Bartlett');
%! lacks(printed(ppca_fit(H, 3, 'Noise', 'diagonal', 'Estimator', 'uls', 'Test', 'normal')), 'Bartlett');

%!test % fa_sbic is advised only for data that it takes
%! mentions(printed(ppca_compare(H, 'Methods', {'sbic'})), 'fa_sbic does not assume it');
%! for X = {planted(20, 60, 2, 1), planted(20, 20, 2, 1)}
%!   result = quietly(@ppca_compare, X{1}, 'Methods', {'sbic'});
%!   mentions(printed(result), 'ppca_choose does not assume it');
%!   lacks([printed(result), printed(result.selection)], 'fa_sbic');
%! end

%!testif ; ~isempty(available_graphics_toolkits())
%! % the figure of a choice calls its factors clear only if the text does
%! [~, choice] = ppca_choose(H);
%! for row = {false, '3 clear factors', 1; true, '3 factors', 0}'
%!   [choice.close, heading, marked] = row{:};
%!   [h, finish] = drawn(choice);
%!   ax = get(findobj(h, 'Tag', 'eigenvalues'), 'Parent');
%!   assert({get(get(ax, 'Title'), 'String'), numel(findobj(ax, 'DisplayName', 'clear'))}, {heading, marked});
%!   mentions(printed(choice), [heading ' in 301 rows']);
%!   clear finish
%! end

%!function labels = labels_of(model, names)
%!  [h, finish] = drawn(model, 'Names', names);
%!  labels = get(get(findobj(h, 'Tag', 'loadings'), 'Parent'), 'YTickLabel')(:)';
%!endfunction

%!testif ; ~isempty(available_graphics_toolkits())
%! % long names that differ only in the middle stay apart
%! filled = @(form, items) cellfun(@(item) sprintf(form, item), items, 'UniformOutput', false);
%! numbers = num2cell(5:13);
%! labels = labels_of(model, filled('How much do you agree with the long statement %d about life, on the whole?', numbers));
%! assert(labels([1 9]), {'How much do ...5 about life, on...', 'How much do ...13 about life, o...'});
%! % Here the summaries' cut would remove the difference, which lies inside a character.
%! labels = labels_of(model, filled([repmat('é', 1, 50) '%s' repmat('é', 1, 50)], {'à', 'á', 'â', 'ã', 'ä', 'å', 'æ', 'ç', 'è'}));
%! assert({numel(unique(labels)), labels{1}}, {9, [repmat('é', 1, 12) '...éééà' repmat('é', 1, 12) '...']});
%! % Two differences that lie far apart cannot both be shown.
%! gap = repmat('-', 1, 30);
%! labels = labels_of(model, [filled([gap 'a' gap '%d' gap], numbers(1:8)), {[gap 'b' gap '5' gap]}]);
%! assert({numel(unique(labels)), labels{2}(end - 2:end), max(cellfun(@numel, labels))}, {9, ' #2', 34});

%!testif ; ~isempty(available_graphics_toolkits())
%! % the remark on a biplot's scale has a line of room above the axis
%! [h, finish] = drawn(model, H(1, :), 'Names', num2cell('a':'i'));
%! remark = findobj(h, 'String', 'dotted: a loading of 1');
%! limits = get(get(remark, 'Parent'), 'YLim');
%! assert((get(remark, 'Position')(2) - limits(1)) / diff(limits) > 0.05);
