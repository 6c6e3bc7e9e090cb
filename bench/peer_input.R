# What run_peer.m has R read before each peer's script: the arguments FILE ROWS COLUMNS ... in
# `given`, and the file's matrix in `x`.
given <- commandArgs(trailingOnly = TRUE)
shape <- as.integer(given[2:3])
x <- matrix(readBin(given[1], "double", prod(shape)), shape[1])

skip_without <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) {
    cat("NaN\n")
    quit()
  }
}
