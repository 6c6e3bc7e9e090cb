function M = ppca_moments(varargin)
%PPCA_MOMENTS Summarise rows piece by piece, so that X need never be whole.
%   M = PPCA_MOMENTS(A, B, ...)
%   M = PPCA_MOMENTS(..., NAME, VALUE, ...)
%
%   Each of A, B, ... is a block of rows or an earlier M; empty ones are ignored.
%   The functions that select, fit, compare or assess take M in place of the data,
%   and give what the stacked rows would. M cannot be prepared or resampled.
%
%   Options:
%     Frequency  A whole count for each row. It needs a single block.
%     Missing    'drop' uses the complete rows. Without it, NaN is an error.
%     Names      A name for each column. Tables and earlier results bring their own.
%
%   M has the fields n, mean (1 x p), scatter (p x p centred cross-products),
%   rows (n without the counts), epsilon (the precision of the data) and names.
%
%   Example:
%     X = ppca_dataset('wine');
%     M = ppca_moments(X(1:10, :));
%     M = ppca_moments(M, X(11:end, :));
%     k = ppca_sbic(M)
%
%   See also PPCA_SBIC, PPCA_FIT.

  caller = 'ppca_moments';
  check_count(caller, nargin, 1, Inf, 'A, B, ...');
  count = 1;
  while count < nargin && ~options_start_at(varargin{count + 1})
    count = count + 1;
  end
  blocks = varargin(1:count);
  options = options_parse(caller, varargin(count + 1:end));
  if isfield(options, 'Missing') && strcmp(options.Missing, 'em')
    fail(caller, 'option', 'moments cannot hold missing values. Set ''Missing'' to ''drop''.');
  elseif isfield(options, 'Frequency') && count > 1
    fail(caller, 'option', '''Frequency'' needs a single block. Summarise each, then merge them.');
  end
  for i = find(cellfun('isclass', blocks, 'struct'))
    check_result(caller, blocks{i}, sprintf('block %d', i), {'moments'});
  end
  named = struct();
  for i = find(~cellfun(@(block) isnumeric(block) && isempty(block), blocks))
    [blocks{i}, named] = input_named(caller, blocks{i}, options, named);
  end
  if isfield(named, 'Names')
    options.Names = named.Names;
  end
  M = call_core(caller, 'moments', options, blocks{:});
  M.names = input_names(options);
end
