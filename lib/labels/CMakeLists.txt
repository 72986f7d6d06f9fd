multipfa_library(labels PUBLIC MultiPFA::spectra)
