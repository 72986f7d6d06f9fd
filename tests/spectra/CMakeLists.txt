multipfa_test(spectra MultiPFA::spectra)
