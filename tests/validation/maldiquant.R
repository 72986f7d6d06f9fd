# MALDIquant's peaks at a signal-to-noise ratio of 3: those of each class's mean spectrum, and those that recur
# in half of a class. Arguments: the spectra as RealSpectra::write_plain gives them, and the two tables to write.

suppressMessages(library(MALDIquant))
paths <- commandArgs(trailingOnly = TRUE)
input <- file(paths[1], "rb")
spectra <- list()
classes <- c()
while (length(head <- readBin(input, "double", 2)) == 2) {
  mass <- readBin(input, "double", head[2])
  spectra <- c(spectra, createMassSpectrum(mass, pmax(readBin(input, "double", head[2]), 0)))
  classes <- c(classes, head[1])
}
close(input)

# The steps and settings of its own example on bacterial species.
spectra <- suppressWarnings(smoothIntensity(transformIntensity(spectra, "sqrt"), "SavitzkyGolay", halfWindowSize = 10))
spectra <- calibrateIntensity(removeBaseline(spectra, "SNIP", iterations = 25), "TIC")
spectra <- alignSpectra(spectra, allowNoMatches = TRUE)
pick <- function(some) detectPeaks(some, halfWindowSize = 20, SNR = 3)
masses <- function(peaks) data.frame(mz = sort(unlist(lapply(peaks, mass))))
write.table(masses(pick(averageMassSpectra(spectra, factor(classes)))), paths[2], row.names = FALSE, quote = FALSE)
recurring <- filterPeaks(binPeaks(pick(spectra)), minFrequency = 0.5, labels = factor(classes))
write.table(unique(masses(recurring)), paths[3], row.names = FALSE, quote = FALSE)
