multipfa_library(spectra PUBLIC MultiPFA::io)
