# Usage: pam.R TABLE LOW HIGH [FIXED]. Partitioning around medoids on the root of the Jensen-Shannon
# divergence. Prints the seconds taken, then the labels at the number of clusters with the best
# silhouette, then those at FIXED.
args <- commandArgs(trailingOnly = TRUE)
counts <- as.matrix(read.delim(args[1], row.names = 1, check.names = FALSE, quote = ""))
range <- as.integer(args[2]):as.integer(args[3])

entropy <- function(shares) -colSums(shares * log(shares + (shares == 0)))

root_jensen_shannon <- function(shares) {
  own <- entropy(shares)
  samples <- ncol(shares)
  below <- lapply(seq_len(samples - 1), function(i) {
    later <- (i + 1):samples
    entropy((shares[, later, drop = FALSE] + shares[, i]) / 2) - (own[later] + own[i]) / 2
  })
  structure(sqrt(pmax(unlist(below, use.names = FALSE), 0)), Size = samples, class = "dist")
}

seconds <- system.time({
  distances <- root_jensen_shannon(t(counts / rowSums(counts)))
  fits <- lapply(range, function(k) cluster::pam(distances, k))
})[["elapsed"]]
cat(seconds, "\n")
best <- which.max(sapply(fits, function(fit) fit$silinfo$avg.width))
shown <- c(best, if (length(args) > 3) match(as.integer(args[4]), range))
for (index in shown) cat(fits[[index]]$clustering, "\n")
