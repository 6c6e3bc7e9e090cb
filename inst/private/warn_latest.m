function warn_latest(keep)
%WARN_LATEST With true, remember what LASTWARN gives now; with false, make it give that again.
%   Newer Octaves put even their disabled warnings there, which would hide the package's own.
  persistent message identifier
  if keep
    [message, identifier] = lastwarn();
  else
    lastwarn(message, identifier);
  end
end
