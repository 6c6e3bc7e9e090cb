# polychoric_peer.R FILE ROWS COLUMNS: the median seconds of lavaan's lavCor, then its correlations.
skip_without("lavaan")
x <- as.data.frame(x)
seconds <- numeric(3)
for (i in seq_along(seconds)) {
  seconds[i] <- system.time(r <- lavaan::lavCor(x, ordered = names(x)))[["elapsed"]]
}
cat(median(seconds), format(as.vector(r), digits = 10), "\n")
