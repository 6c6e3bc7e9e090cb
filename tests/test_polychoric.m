% Polychoric, tetrachoric and polyserial correlations.

%!shared bfi, mixed
%! addpath(fullfile(fileparts(which('ppca_sbic')), 'tests', 'helpers'));
%! bfi = ppca_dataset('bfi');
%! mixed = zscore(planted(400, 5, 2, 1));
%! mixed(:, 1:3) = [mixed(:, 1) > 0.4, round(mixed(:, 2:3))];

%!function p = below(x)
%!  p = erfc(-x / sqrt(2)) / 2;
%!endfunction

%!function rho = best(loglik, low, high)
%!  rho = fminbnd(@(rho) -loglik(rho), low, high, optimset('TolX', 1e-9));
%!endfunction

%!function loglik = table_loglik(counts, x, y, rho)
%!  [x, y, s, loglik] = deal([-9 x 9], [-Inf y Inf], sqrt(1 - rho ^ 2), 0);
%!  for cell = find(counts(:))'
%!    [a, b] = ind2sub(size(counts), cell);
%!    flip = 1 - 2 * (b > a);
%!    f = @(t) exp(-t .^ 2 / 2) .* abs(below(flip * (y(b + 1) - rho * t) / s) - below(flip * (y(b) - rho * t) / s));
%!    loglik += counts(cell) * log(quadgk(f, x(a), x(a + 1), 'AbsTol', 0, 'RelTol', 1e-10));
%!  end
%!endfunction

%!function [R, thresholds] = of_table(counts)
%!  [a, b] = ndgrid(1:rows(counts), 1:columns(counts));
%!  [R, thresholds] = ppca_polychoric([a(:), b(:)], 'Frequency', counts(:));
%!endfunction

%!test % lavaan's estimates; thresholds use every answer
%! [~, thresholds] = silently(@ppca_polychoric, bfi);
%! assert(ppca_polychoric(test_data('bfi')), reference('polychoric_bfi'), 1e-4);
%! seen = bfi(~isnan(bfi(:, 1)), 1);
%! assert({size(thresholds), below(thresholds{1})}, {[1 25], mean(seen <= 1:5)}, 1e-12);

%!test % median splits have a closed form
%! for off = [1 10 250 499 800 999]
%!   assert(of_table([1000 - off, off; off, 1000 - off])(2), cos(pi * off / 1000), 1e-8);
%! end

%!test % a stray answer far from a tight diagonal counts in full
%! counts = toeplitz([4000 150 0 0 0]);
%! counts(1, 5) = 1;
%! [R, thresholds] = of_table(counts);
%! assert(R(2), best(@(rho) table_loglik(counts, thresholds{:}, rho), 0.9, 0.998), 1e-6);

%!test % empty cells are not corrected
%! assert([of_table([30 0; 10 20])(2), of_table([0 5; 10 20])(2)], [1 -1]);
%! assert(ppca_polychoric(bfi(:, [1 1 1]) .* [1 2 -1]), [1 1 -1; 1 1 -1; -1 -1 1]);

%!test % polyserial correlations maximise their likelihood, for few rows and many
%! for n = [200 30000]
%!   randn('state', n);
%!   z = randn(n, 1);
%!   code = 1 + sum(0.8 * z + 0.6 * randn(n, 1) > [-0.3 1], 2);
%!   [R, thresholds] = ppca_polychoric([5 + 3 * z, code]);
%!   [cuts, z] = deal([-Inf thresholds{2} Inf]', zscore(z, 1));
%!   upto = @(at, rho) below((cuts(at) - rho * z) / sqrt(1 - rho ^ 2));
%!   assert(R(2), best(@(rho) sum(log(upto(code + 1, rho) - upto(code, rho))), 0.5, 0.9), 1e-5);
%!   assert(isempty(thresholds{1}));
%! end

%!test % continuous pairs get Pearson's, from the rows that show both
%! X = with_gaps(mixed, 0.2, 1);
%! both = ~any(isnan(X(:, 4:5)), 2);
%! assert(ppca_polychoric(X)(4, 5), corr(X(both, 4), X(both, 5)), 1e-12);
%! assert(ppca_polychoric(mixed, 'Ordinal', false), corr(mixed), 1e-12);
%! assert(ppca_polychoric(X, 'Missing', 'drop'), ppca_polychoric(X(~any(isnan(X), 2), :)), 1e-9);

%!test % storage, order, units and counts change nothing
%! for X = {mixed, with_gaps(mixed, 0.1, 2)}
%!   R = ppca_polychoric(X{1});
%!   assert(ppca_polychoric(sparse(X{1})), R, 1e-9);
%!   assert(ppca_polychoric(rot90(X{1}, 2)), rot90(R, 2), 1e-9);
%!   assert(ppca_polychoric(X{1} / 7 + 0.1), R, 1e-9);
%!   counts = mod(1:400, 3);
%!   assert(ppca_polychoric(X{1}, 'Frequency', counts), ppca_polychoric(repelem(X{1}, counts, 1)), 1e-9);
%! end
%! assert(ppca_polychoric(int8(mixed(:, 1:3))), ppca_polychoric(mixed)(1:3, 1:3), 1e-9);

%!test % which columns are ordinal
%! ordinal = @(varargin) find(~cellfun(@isempty, nthargout(2, @ppca_polychoric, varargin{:})));
%! X = [mixed(:, 1), exp(mixed(:, 2)), round(4 * mixed(:, 4))];
%! assert({ordinal(X), ordinal(X, 'Ordinal', true), ordinal(X, 'Ordinal', [3 2])}, {1, 1:3, 2:3});

%!test % what the data cannot give is NaN, and is named
%! f = @ppca_polychoric;
%! R = expect_warning('constantColumns', '''c''', f, [mixed(:, 1:2), ones(400, 1)], 'Names', {'a', 'b', 'c'});
%! assert(isnan(R), logical([0 0 1; 0 0 1; 1 1 0]));
%! X = mixed;
%! X([1:200, 601:800]) = NaN;
%! assert(find(isnan(expect_warning('unpairedColumns', 'columns 1 and 2', f, X)))', [2 6]);

%!test % an indefinite matrix is returned as it is
%! X = bfi(1:40, :) > 3;
%! assert(min(eig(expect_warning('indefinite', 'smallest eigenvalue', @ppca_polychoric, X))) < 0);

%!test % refusals
%! f = @ppca_polychoric;
%! expect_error('option', 'column 4 has more than 101', f, mixed, 'Ordinal', true);
%! expect_error('option', 'column 9', f, mixed, 'Ordinal', 9);
%! expect_error('nonfinite', 'row 2, column 1', f, [1 2; Inf 1; 2 2]);
%! expect_error('missing', 'NaN', f, bfi, 'Missing', 'error');
%! expect_error('constant', 'no column', f, ones(5, 2));
%! expect_error('size', 'at least 2', f, [1 2]);
%! expect_error('size', 'at least 2', f, []);
%! expect_error('type', 'rows', f, ppca_moments(mixed));

%!test % codes are missing, with a warning, and skipping by other answers is pointed out
%! Z = 1 + sum(simple_structure(1000, 6, 1, 1) > reshape(-1.5:1.5, 1, 1, []), 3);
%! [holed, coded] = deal(with_gaps(Z, 0.05, 1));
%! coded(isnan(holed)) = -9;
%! expect_warning('assumptions', 'such as -9 in column 1', @ppca_polychoric, coded);
%! for missing = {'em', 'drop'}
%!   assert(quietly(@ppca_polychoric, coded, 'Missing', missing{1}), ppca_polychoric(holed, 'Missing', missing{1}), 1e-12);
%! end
%! Z(Z(:, 1) < 3, 4:6) = NaN;
%! expect_warning('assumptions', 'skipped', @ppca_polychoric, Z);
