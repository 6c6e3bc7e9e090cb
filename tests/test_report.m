% The HTML report. Drawing is slow, so all tests but one hide the graphics toolkits.

%!shared H, names
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! H = test_data('holzinger');
%! names = {'<b>', 'a & b', 'default', 'it''s', 'say "hi"', '`date`', 'Größe', '%s\n', 'x_1'};

%!function [folder, finish] = scratch()
%!  folder = tempname();
%!  mkdir(folder);
%!  finish = onCleanup(@() remove_folder(folder));
%!endfunction

%!function remove_folder(folder)
%!  confirm_recursive_rmdir(false, 'local');
%!  rmdir(folder, 's');
%!endfunction

%!function put(file, text)
%!  stream = fopen(file, 'w');
%!  fwrite(stream, text);
%!  fclose(stream);
%!endfunction

%!function [page, result] = reported(source, varargin)
%!  [folder, finish] = scratch();
%!  put([folder '/available_graphics_toolkits.m'], "function none = available_graphics_toolkits()\nnone = {};\nend\n");
%!  quietly(@addpath, folder);
%!  unwind_protect
%!    result = quietly(@ppca_report, source, [folder '/page.html'], varargin{:});
%!  unwind_protect_cleanup
%!    rmpath(folder);
%!  end_unwind_protect
%!  page = fileread(result.file);
%!  assert(isempty(regexp(page, '<script|<link|href=|url\(|<b>|NaN<', 'once')));
%!  assert(quietly(@model_from, page, source), result.model);
%!endfunction

%!function model = model_from(page, X)
%!  code = regexp(page, '<pre>(.*)</pre>', 'tokens', 'once'){1};
%!  eval(regexprep(code, {'&lt;', '&gt;', '&quot;', '&amp;'}, {'<', '>', '"', '&'}));
%!endfunction

%!function mentions(text, varargin)
%!  for wanted = varargin
%!    assert(~isempty(strfind(text, wanted{1})), 'no "%s"', wanted{1});
%!  end
%!endfunction

%!function lacks(text, varargin)
%!  for unwanted = varargin
%!    assert(isempty(strfind(text, unwanted{1})), 'found "%s"', unwanted{1});
%!  end
%!endfunction

%!test % the page has every part, its names stay text, and its loadings are sorted and shaded
%! [page, result] = reported(H, 'Names', names);
%! assert({result.choice.k, result.model.rotate, result.assessment.kind}, {3, 'oblimin', 'assessment'});
%! mentions(page, 'Probably 3 factors', '>sBIC<', '>Parallel analysis<', 'Correlations of the factors', '>RMSEA<', ...
%!          '>omega total<', '&lt;b&gt;', 'a &amp; b', 'Größe', '%s\n', 'Jennrich &amp; Sampson, 1966', ...
%!          'Jennrich, R. I., &amp; Sampson', 'no graphics toolkit', 'gnuplot', 'Version ');
%! lacks(page, '<img', 'Kaiser, 1958', 'ordered categories', 'missing at random');
%! shown = str2double([regexp(page, 'background-color:#\w+;font-weight:bold">([^<]*)', 'tokens'){:}]);
%! L = result.model.loadings;
%! assert(sort(shown), sort(L(abs(L) >= 0.3))', 0.005);
%! assert(shown(1:3), sort(L(:, 1), 'descend')(1:3)', 0.005);

%!test % a file: what was left out, the warnings even if they are off, and calls that bear any name
%! [folder, finish] = scratch();
%! file = [folder '/it''s "a" <b> & [c]' char(9) '.csv'];
%! put(file, ["id,who,a,b,c,d,e,f,g,h,i\n", sprintf(['%d,Ada', repmat(',%g', 1, 9), '\n'], [(1:301)', H]'), ...
%!            "302,Bo,oops,6,2,3,4,2,4,5,5\n"]);
%! [page, result] = reported(file);
%! assert(result.model.names, num2cell('a':'i'));
%! mentions(page, 'Left out as identifiers', '>id<', '>who<', '1 unreadable cell', '''oops'' in line 303', ...
%!          'missing at random');
%! lacks(page, 'It is in X');
%! assert(nnz(strncmp(result.warnings, 'ppca_re', 7)), 2);
%! [page, result] = reported(file, 'Columns', {'a', 'b', 'c', 'd', 'e', 'f'}, 'MissingCodes', {'oops', -99}, ...
%!                           'Missing', 'drop');
%! assert({result.model.n, numel(result.model.mu)}, {301, 6});
%! mentions(page, 'Only complete rows');

%!test % the methods follow the options
%! [page, result] = reported(H, 'K', 2, 'Rotate', 'varimax', 'Estimator', 'minres', 'Weights', 1 + (1:301)' / 7);
%! assert({result.model.k, result.model.estimator}, {2, 'uls'});
%! mentions(page, 'We set the number of factors to 2', 'Kaiser, 1958', 'unweighted least squares', 'Kish, 1965', ...
%!          'scaled and shifted', 'do not use the sampling weights');
%! lacks(page, 'Sampson', 'Correlations of the factors');
%! lacks(reported(H, 'K', 1, 'Columns', 4:9, 'Methods', {'map'}), 'oblimin', 'Horn', 'Plummer');

%!test % a symmetric matrix in a file is a covariance, and needs its number of observations
%! [file, remove] = written(["a,b,c,d,e,f,g,h,i\n", sprintf([repmat('%.6f,', 1, 8), '%.6f\n'], cov(H))]);
%! expect_error('option', 'Give ''Nobs''', @ppca_report, file, tempname());
%! [page, result] = reported(file, 'Nobs', 301);
%! assert({result.model.k, result.model.n}, {3, 301});
%! mentions(page, 'from 301 observations', 'assumes normal rows.');
%! lacks(page, '''scaled''');
%! [~, result] = reported(file, 'Nobs', 301, 'Columns', {'a', 'b', 'c', 'd', 'e', 'f'});
%! assert(result.model.names, num2cell('a':'f'));
%! lacks(reported(ppca_moments(H)), '''scaled''');

%!test % steps that refuse the data are named, and the others go on
%! R = corr(H);
%! [R(4, 5), R(5, 4)] = deal(-0.7);
%! [page, result] = reported(R, 'Xtype', 'covariance', 'Nobs', 301, 'K', 3, 'Estimator', 'uls');
%! assert({result.choice, result.comparison, result.model.k}, {[], [], 3});
%! mentions(page, 'No number of factors was chosen', 'The other rules refused');

%!test % no factor, and wide data
%! page = reported(planted(200, 8, 0, 1), 'K', 0);
%! mentions(page, 'nothing to rotate');
%! lacks(page, 'oblimin', 'Loadings and');
%! mentions(reported(planted(20, 200, 2, 1)), 'Shown: 40 of 200 variables');

%!test % a failed run leaves the folder as it was, and the data are never replaced
%! [folder, finish] = scratch();
%! file = [folder '/old.csv'];
%! put(file, "a,b\n1,2\n3,5\n");
%! fail('ppca_report(H, file, ''K'', 50)', 'ppca_fit');
%! expect_error('file', 'replace the data', @ppca_report, file, [folder '/./old.csv']);
%! expect_error('file', 'is a folder', @ppca_report, H, folder);
%! expect_error('file', 'no folder', @ppca_report, H, [folder '/none/page.html']);
%! expect_error('option', 'holds neither', @ppca_report, file, [folder '/page.html'], 'Nobs', 9);
%! expect_error('option', 'for reading a file', @ppca_report, H, file, 'Sheet', 1);
%! expect_error('option', 'no column 12', @ppca_report, H, file, 'Columns', [1 12]);
%! expect_error('type', 'name of the page', @ppca_report, H, 3);
%! assert({fileread(file), readdir(folder)'}, {"a,b\n1,2\n3,5\n", {'.', '..', 'old.csv'}});

%!testif ; ~isempty(available_graphics_toolkits())
%! % the figures are inside the page, and the user's figures, warnings and random state stay as they were
%! [folder, finish] = scratch();
%! file = [folder '/a "page" [1].html'];
%! put(file, 'old');
%! own = quietly(@figure, 'Visible', 'off');
%! closing = onCleanup(@() close(own));
%! state = @() {warning(), rand('state'), randn('state'), get(0, 'Children'), gcf(), get(own, 'Children')};
%! before = state();
%! evalc('ppca_report(H, file, ''Names'', names)');
%! assert(state(), before);
%! assert(numel(strfind(fileread(file), 'src="data:image/png;base64,iVBOR')), 4);
%! assert(numel(readdir(folder)), 3);

%!function text = methods_of(page)
%!  text = regexp(page, 'We analysed[^\n]*', 'match', 'once');
%!endfunction

%!test % each of the two chi-squares says whether it has Bartlett's correction
%! [page, result] = reported(H);
%! [with, without] = deal(sprintf('chi-square %.2f', result.model.chisq), sprintf('chi-square %.2f', result.assessment.chisq));
%! assert(result.model.chisq / result.assessment.chisq, (300 - 23 / 6 - 2) / 300, 1e-6);
%! assert(~isempty(regexp(page, [with '[^<]*, with Bartlett.*' without '[^<]*, without Bartlett'], 'once')));
%! mentions(methods_of(page), ['normality, gave ' without], ['small-sample correction it gave ' with]);
%! lacks(methods_of(page), 'weights', 'Heywood', 'saturated');

%!test % Methods tells of unweighted rules, Heywood cases and a saturated model
%! text = methods_of(reported(H, 'Weights', 1 + (1:301)' / 7, 'Methods', {'map'}));
%! mentions(text, 'without the sampling weights, the number was');
%! lacks(text, 'small-sample');
%! R = [1 0.8 0.7; 0.8 1 0.4; 0.7 0.4 1];  % one factor would need a loading of 1.18
%! mentions(methods_of(reported(R, 'Xtype', 'covariance', 'Nobs', 200, 'K', 1)), ...
%!          '1 noise variance was at its lower bound (a Heywood case)', 'The model is saturated');

%!test % no zero has a sign
%! for seed = 1:4
%!   page = reported(planted(200, 8, 0, seed), 'K', 0, 'Methods', {'map'});
%!   assert(isempty(regexp(page, '-0\.0+(?!\d)', 'once')));
%!   mentions(page, 'TLI = 0.000');
%! end
