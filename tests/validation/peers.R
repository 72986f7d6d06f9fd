# What limma, or Cox models for survival, find with Benjamini-Hochberg at 10% in each trial of <folder>/trials.
# It writes a byte for each feature to <folder>/found. Usage: Rscript peers.R <folder> <trials>

suppressMessages(library(limma))
suppressMessages(library(survival))
words <- commandArgs(trailingOnly = TRUE)
trials <- file(file.path(words[1], "trials"), "rb")

read_matrix <- function() {
  size <- readBin(trials, "double", 2)
  matrix(readBin(trials, "double", prod(size)), size[1], size[2])
}

# Features by units, scaled by median ratios. A value up to 0 becomes half of the feature's smallest above 0.
scaled_logs <- function(x) {
  logs <- t(log2(ifelse(x > 0, x, NA)))
  ratios <- logs - apply(logs, 1, median, na.rm = TRUE)
  logs <- sweep(logs, 2, apply(ratios, 2, median, na.rm = TRUE))
  floors <- suppressWarnings(apply(logs, 1, min, na.rm = TRUE)) - 1
  ifelse(is.na(logs), ifelse(is.finite(floors), floors, NA), logs)
}

limma_p <- function(logs, nuisance, asked) {
  fit <- suppressWarnings(eBayes(lmFit(logs, cbind(asked, 1, nuisance))[, seq_len(ncol(asked))], trend = TRUE))
  fit$F.p.value
}

cox_p <- function(logs, outcome) {
  y <- Surv(outcome[, 1], outcome[, 2])
  apply(logs, 1, function(x) {
    fit <- suppressWarnings(coxph.fit(matrix(x), y, NULL, NULL, NULL, coxph.control(), NULL, "efron", NULL, FALSE))
    2 * pnorm(-abs(fit$coefficients) / sqrt(fit$var[1]))
  })
}

found <- unlist(lapply(seq_len(as.integer(words[2])), function(trial) {
  logs <- scaled_logs(read_matrix())
  nuisance <- read_matrix()
  asked <- read_matrix()
  outcome <- read_matrix()
  seen <- rowSums(is.na(logs)) == 0 & apply(logs, 1, sd) > 0
  p <- rep(NA, nrow(logs))
  p[seen] <- if (ncol(outcome) > 0) cox_p(logs[seen, ], outcome) else limma_p(logs[seen, ], nuisance, asked)
  q <- p.adjust(p, "BH")
  !is.na(q) & q <= 0.1
}))
writeBin(as.raw(found), file.path(words[1], "found"))
