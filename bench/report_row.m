function report_row(work, ours, peer_name, peer, target)
%REPORT_ROW One line of results, or with no arguments the heading. TARGET bounds ours / peer.
  if nargin < 5
    target = Inf;
  end
  if nargin == 0
    fprintf('%-34s %9s  %-26s %9s %8s %8s\n', 'work', 'seconds', 'peer', 'seconds', 'ratio', 'target');
  elseif isnan(peer)
    fprintf('%-34s %9.3g  %-26s   skipped\n', work, ours, peer_name);
  else
    fprintf('%-34s %9.3g  %-26s %9.3g %8.3g %s\n', work, ours, peer_name, peer, ours / peer, ...
            verdict(ours / peer, target));
  end
  fflush(stdout);
end
