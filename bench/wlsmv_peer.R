# wlsmv_peer.R FILE ROWS COLUMNS K: the seconds of lavaan's efa by WLSMV, unrotated and without
# standard errors, then its scaled chi-square and its uniquenesses.
given <- commandArgs(trailingOnly = TRUE)
shape <- as.integer(given[2:3])
x <- as.data.frame(matrix(readBin(given[1], "double", prod(shape)), shape[1]))
if (!requireNamespace("lavaan", quietly = TRUE)) {
  cat("NaN\n")
  quit()
}
seconds <- system.time(
  fit <- lavaan::efa(x, nfactors = as.integer(given[4]), ordered = names(x), estimator = "WLSMV",
                     rotation = "none", se = "none")[[1]]
)[["elapsed"]]
cat(seconds, lavaan::fitMeasures(fit, "chisq.scaled"), diag(lavaan::lavInspect(fit, "theta")), "\n")
