# Usage: mclust.R TABLE LOW HIGH. Fits full-covariance Gaussian mixtures to additive log-ratios, and
# prints the fit's seconds, then the labels that BIC chooses.
suppressPackageStartupMessages(library(mclust))
args <- commandArgs(trailingOnly = TRUE)
logs <- log(as.matrix(read.delim(args[1], row.names = 1, check.names = FALSE)) + 0.5)
ratios <- logs[, -ncol(logs)] - logs[, ncol(logs)]
set.seed(1)
range <- as.integer(args[2]):as.integer(args[3])
seconds <- system.time(fit <- Mclust(ratios, G = range, modelNames = "VVV", verbose = FALSE))[["elapsed"]]
cat(seconds, "\n")
cat(fit$classification, "\n")
