function values = published(name)
%PUBLISHED The numbers that the paper prints for one study.
  root = fullfile(fileparts(mfilename('fullpath')), '..', '..');
  values = dlmread(fullfile(root, 'tests', 'reference', ['paper_' name '.csv']), ',', 1, 0);
end
