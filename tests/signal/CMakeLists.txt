find_package(hwy REQUIRED)
multipfa_test(signal MultiPFA::signal hwy::hwy)
