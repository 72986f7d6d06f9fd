# limma's discoveries at 10% for each trial in <folder>/values, as bytes in <folder>/found.
# Usage: Rscript limma.R <folder> <trials> <units> <features> <cases>

suppressMessages(library(limma))
words <- commandArgs(trailingOnly = TRUE)
sizes <- as.integer(words[-1])
values <- array(readBin(file.path(words[1], "values"), "double", prod(sizes[1:3])), sizes[c(2, 3, 1)])
design <- cbind(1, seq_len(sizes[2]) <= sizes[4])

discoveries <- function(logs) {
  found <- logical(nrow(logs))
  seen <- rowSums(!is.na(logs)) > 0
  fit <- suppressWarnings(eBayes(lmFit(logs[seen, ], design), trend = TRUE))
  found[seen] <- p.adjust(fit$p.value[, 2], "BH") <= 0.1
  found & !is.na(found)
}

both_rules <- function(trial) {
  x <- t(values[, , trial])
  logs <- log2(ifelse(x > 0, x, NA))
  ratios <- logs - apply(logs, 1, median, na.rm = TRUE)
  logs <- sweep(logs, 2, apply(ratios, 2, median, na.rm = TRUE))
  dropped <- discoveries(logs)
  if (!anyNA(logs)) return(c(dropped, dropped))
  floors <- suppressWarnings(apply(logs, 1, min, na.rm = TRUE)) - 1
  c(discoveries(ifelse(is.na(logs), ifelse(is.finite(floors), floors, NA), logs)), dropped)
}

found <- unlist(parallel::mclapply(seq_len(sizes[1]), both_rules, mc.cores = parallel::detectCores()))
stopifnot(is.logical(found))
writeBin(as.raw(found), file.path(words[1], "found"))
