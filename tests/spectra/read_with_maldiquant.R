# Writes each spectrum of a file or folder, as MALDIquantForeign reads it, as doubles: n, n m/z values, n intensities.
# Usage: Rscript read_with_maldiquant.R <spectra> <output>

paths <- commandArgs(trailingOnly = TRUE)
spectra <- suppressWarnings(MALDIquantForeign::import(paths[1], verbose = FALSE))
writeBin(unlist(lapply(spectra, function(one) as.double(c(length(one@mass), one@mass, one@intensity)))), paths[2])
