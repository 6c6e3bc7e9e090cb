function values = reference(name)
%REFERENCE A table of expected values.
  values = dlmread(fullfile(fileparts(mfilename('fullpath')), '..', 'reference', [name '.csv']), ...
                   ',', 1, 0);
end
