# The usual pipeline of MALDIquant with limma, as a baseline.
# Usage: Rscript maldiquant.R <imzML or Bruker folder> <labels with class and unit, and x and y or file>

suppressMessages({
  library(MALDIquant)
  library(MALDIquantForeign)
  library(limma)
})
paths <- commandArgs(trailingOnly = TRUE)
labels <- read.delim(paths[2])
if (dir.exists(paths[1])) {
  spectra <- suppressWarnings(importBrukerFlex(paths[1], verbose = FALSE))
  samples <- sub(".*/(sample[0-9]+)/.*", "\\1", sapply(spectra, function(one) metaData(one)$file))
  labels <- labels[match(samples, labels$file), ]
} else {
  spectra <- importImzMl(paths[1], verbose = FALSE)
  labels <- labels[match(apply(coordinates(spectra)[, 1:2], 1, paste, collapse = " "), paste(labels$x, labels$y)), ]
}

spectra <- suppressWarnings(smoothIntensity(transformIntensity(spectra, "sqrt"), "SavitzkyGolay", halfWindowSize = 10))
spectra <- calibrateIntensity(removeBaseline(spectra, "SNIP", iterations = 100), "TIC")
spectra <- alignSpectra(spectra, allowNoMatches = TRUE)
means <- averageMassSpectra(spectra, factor(labels$unit))
peaks <- filterPeaks(binPeaks(detectPeaks(means, halfWindowSize = 20, SNR = 3)), minFrequency = 0.25)
values <- log2(t(intensityMatrix(peaks, means)) + 1e-9)
classes <- factor(labels$class[match(names(means), labels$unit)])
fit <- eBayes(lmFit(values, model.matrix(~classes)), trend = TRUE)
print(topTable(fit, coef = 2, number = Inf, p.value = 0.1))
