# The balanced accuracy of glmnet's lasso in given folds, its mean panel and its CPU seconds, in <folder>/result.
# Usage: Rscript glmnet.R <folder> <units> <repeats>. <folder>/values has the classes, the folds and the molecules as columns.

suppressMessages(library(glmnet))
words <- commandArgs(trailingOnly = TRUE)
path <- file.path(words[1], "values")
columns <- matrix(readBin(path, "double", file.size(path) / 8), nrow = as.integer(words[2]))
repeats <- 1 + seq_len(as.integer(words[3]))
classes <- factor(columns[, 1])
# It does better on the log scale that MultiPFA uses than on the values as they are.
logs <- apply(columns[, -c(1, repeats)], 2, function(x) if (any(x != 0)) asinh(4 * x / mean(abs(x[x != 0]))) else x)

set.seed(1)
sizes <- c()
one_repeat <- function(folds) {
  predicted <- character(length(classes))
  for (fold in unique(folds)) {
    training <- folds != fold
    known <- classes[training]
    # Its own inner folds are not stratified, and can leave a small class empty.
    inner <- rank(as.integer(known) + runif(length(known))) %% 5 + 1
    fit <- suppressWarnings(cv.glmnet(logs[training, ], known, weights = as.numeric(1 / table(known)[known]),
                                      family = "multinomial", foldid = inner, nlambda = 30))
    predicted[!training] <- predict(fit, logs[!training, , drop = FALSE], s = "lambda.min", type = "class")
    sizes <<- c(sizes, length(unique(unlist(predict(fit, s = "lambda.min", type = "nonzero")))))
  }
  mean(tapply(predicted == classes, classes, mean))
}

seconds <- system.time(accuracies <- apply(columns[, repeats, drop = FALSE], 2, one_repeat))[["user.self"]]
cat(mean(accuracies), mean(sizes), seconds, "\n", file = file.path(words[1], "result"))
