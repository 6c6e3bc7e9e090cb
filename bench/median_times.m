function times = median_times(repeats, varargin)
%MEDIAN_TIMES The median seconds of each function, taking turns so that all meet the same machine.
  times = zeros(repeats, numel(varargin));
  for repeat = 1:repeats
    for i = 1:numel(varargin)
      start = tic();
      varargin{i}();
      times(repeat, i) = toc(start);
    end
  end
  times = median(times, 1);
end
