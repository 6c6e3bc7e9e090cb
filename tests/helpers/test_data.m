function [X, options] = test_data(name)
%TEST_DATA A data set's complete rows, or its covariance with the options that go with it.
  options = {};
  if any(strcmp(name, {'wine', 'holzinger', 'bfi'}))
    X = ppca_dataset(name);
    X = X(~any(isnan(X), 2), :);
    return
  end
  file = fullfile(fileparts(mfilename('fullpath')), '..', 'data', [name '.csv']);
  sizes = struct('spi_cov', 4000, 'harman74_cov', 145);
  if strcmp(name, 'decathlon')
    file = decathlon_file();
  elseif isfield(sizes, name)
    options = {'Xtype', 'covariance', 'Nobs', sizes.(name)};
  end
  X = dlmread(file, ',', 1, 0);
end
