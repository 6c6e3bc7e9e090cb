function [sources, flags, readstat] = mex_sources()
%MEX_SOURCES The C files of the MEX file, and the flags that any compiler needs for them.
%   The names are relative to the package's folder, so they hold no space wherever that lies.
%   READSTAT has those of the second MEX file, which reads SPSS, Stata and SAS files.
  sources = c_files('mex');
  readstat = c_files('mex/readstat');
  for folder = reshape(dir('core/src'), 1, [])
    if folder.isdir && folder.name(1) ~= '.'
      sources = [sources, c_files(['core/src/' folder.name])];
    end
  end
  flags = '-std=c11 -O3 -ffp-contract=fast -D_GNU_SOURCE -Icore/include -Icore/src';
  if ispc()
    flags = [flags ' -D__USE_MINGW_ANSI_STDIO=1'];
  end
end

function files = c_files(folder)
  found = dir([folder '/*.c']);
  files = cellfun(@(name) [folder '/' name], {found.name}, 'UniformOutput', false);
end
