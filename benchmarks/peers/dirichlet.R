# Usage: dirichlet.R TABLE LOW HIGH [FIXED]. Prints the fit's seconds, then the labels at the number of
# clusters that the Laplace approximation chooses, then those at FIXED.
suppressPackageStartupMessages(library(DirichletMultinomial))
args <- commandArgs(trailingOnly = TRUE)
counts <- as.matrix(read.delim(args[1], row.names = 1, check.names = FALSE, quote = ""))
range <- as.integer(args[2]):as.integer(args[3])
seconds <- system.time(fits <- lapply(range, function(k) dmn(counts, k, seed = 1)))[["elapsed"]]
cat(seconds, "\n")
shown <- c(which.min(sapply(fits, laplace)), if (length(args) > 3) match(as.integer(args[4]), range))
for (index in shown) cat(max.col(mixture(fits[[index]]), ties.method = "first"), "\n")
