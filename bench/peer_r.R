# peer_r.R FILE ROWS COLUMNS factanal N FIRST LAST: for a covariance matrix, the seconds that each
#   number of factors takes, then each misfit (NaN where factanal fails).
# peer_r.R FILE ROWS COLUMNS parallel: the seconds of psych::fa.parallel on data, and its choice.

if (given[4] == "factanal") {
  results <- sapply(as.integer(given[6]):as.integer(given[7]), function(k) {
    seconds <- system.time(fit <- try(
      factanal(covmat = x, factors = k, n.obs = as.integer(given[5]), rotation = "none"),
      silent = TRUE
    ), gcFirst = FALSE)[["elapsed"]]
    c(seconds, if (inherits(fit, "try-error")) NaN else fit$criteria[["objective"]])
  })
  cat(format(t(results), digits = 15), "\n")
} else {
  invisible(loadNamespace("psych"))
  seconds <- system.time(capture.output(fit <- psych::fa.parallel(x, plot = FALSE)))[["elapsed"]]
  cat(seconds, fit$nfact, "\n")
}
