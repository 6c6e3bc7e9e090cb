# wlsmv_peer.R FILE ROWS COLUMNS K: the seconds of lavaan's efa by WLSMV, unrotated and without
# standard errors, then its scaled chi-square and its uniquenesses.
skip_without("lavaan")
x <- as.data.frame(x)
seconds <- system.time(
  fit <- lavaan::efa(x, nfactors = as.integer(given[4]), ordered = names(x), estimator = "WLSMV",
                     rotation = "none", se = "none")[[1]]
)[["elapsed"]]
cat(seconds, lavaan::fitMeasures(fit, "chisq.scaled"), diag(lavaan::lavInspect(fit, "theta")), "\n")
