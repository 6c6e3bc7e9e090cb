function info = selection_of(f, varargin)
%SELECTION_OF The third result of PPCA_SBIC or FA_SBIC, without warnings.
  [~, ~, info] = quietly(f, varargin{:});
end
