# bootstrap_peer.R FILE ROWS COLUMNS K RUNS: the seconds that RUNS calls of factanal with oblimin take
# on resampled rows, and then the loadings' standard errors. The last K rows of the matrix are not
# data, but the loadings that each run is aligned with.
suppressMessages(library(GPArotation))
k <- as.integer(given[4])
n <- shape[1] - k
goal <- t(x[n + 1:k, ])

set.seed(1)
seconds <- system.time(fits <- lapply(seq_len(as.integer(given[5])), function(run) {
  try(factanal(x[sample(n, replace = TRUE), ], k, rotation = "oblimin")$loadings, silent = TRUE)
}))[["elapsed"]]

aligned <- sapply(Filter(is.numeric, fits), function(loadings) {
  agreement <- crossprod(unclass(loadings), goal)
  order <- apply(abs(agreement), 2, which.max)
  unclass(loadings)[, order] %*% diag(sign(agreement[cbind(order, 1:k)]))
})
cat(seconds, apply(aligned, 1, sd), "\n")
