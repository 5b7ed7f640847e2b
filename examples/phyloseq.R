# Community types for a phyloseq object, back in its sample_data.
#   source("phyloseq.R")
#   physeq <- add_types(physeq)                  # fits a model, offline
#   physeq <- add_types(physeq, cohort = "gut")  # through the service at TAXAMIX_URL
library(phyloseq)

add_types <- function(physeq, cohort = NULL, taxamix = "taxamix") {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  save_table <- function(table, name) {
    path <- file.path(folder, name)
    write.table(data.frame(sample_id = rownames(table), table, check.names = FALSE), path,
                sep = "\t", qmethod = "double", row.names = FALSE, na = "")
    path
  }

  counts <- as(otu_table(physeq), "matrix")
  arguments <- c(save_table(if (taxa_are_rows(physeq)) t(counts) else counts, "counts.tsv"), "--samples", "rows")
  sheet <- data.frame(row.names = sample_names(physeq))
  if (!is.null(sample_data(physeq, errorIfNULL = FALSE))) {
    sheet <- as(sample_data(physeq), "data.frame")
    # Types from an earlier call are results, not facts.
    sheet <- sheet[!startsWith(names(sheet), "taxamix_")]
  }
  if (ncol(sheet) > 0) arguments <- c(arguments, "--metadata", save_table(sheet, "sheet.tsv"))

  result <- file.path(folder, "assignments.tsv")
  status <- if (is.null(cohort)) {
    system2(taxamix, shQuote(c("fit", arguments, "--out", folder)), stdout = FALSE)
  } else {
    system2(taxamix, shQuote(c("send", arguments, "--cohort", cohort)), stdout = result)
  }
  if (status != 0) stop("taxamix failed; its message is above")

  types <- read.delim(result, colClasses = c(sample_id = "character", cluster = "factor"), na.strings = NULL)
  # An id that a spreadsheet would run comes with an apostrophe in front.
  rows <- match(rownames(sheet), sub("^'(?=['[:space:]]*[-=+@])", "", types$sample_id, perl = TRUE))
  for (column in c("cluster", "probability", "status")) sheet[[paste0("taxamix_", column)]] <- types[[column]][rows]
  if (is(physeq, "phyloseq")) sample_data(physeq) <- sheet else physeq <- phyloseq(physeq, sample_data(sheet))
  physeq
}
