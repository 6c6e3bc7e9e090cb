function file = decathlon_file()
%DECATHLON_FILE Where the decathlon data lie, if they are present at all.
  file = fullfile('..', 'shared', 'data', 'decathlon.csv');
end
