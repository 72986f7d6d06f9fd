add_library(multipfa_spectra_examples STATIC examples/example_file.cpp)
target_include_directories(multipfa_spectra_examples PUBLIC examples)
target_link_libraries(multipfa_spectra_examples PRIVATE Qt5::Core)

multipfa_test(spectra MultiPFA::spectra multipfa_spectra_examples OpenMP::OpenMP_CXX)
multipfa_fuzzer(imzml MultiPFA::spectra)
multipfa_fuzzer(mzml MultiPFA::spectra)
multipfa_fuzzer(stored_array MultiPFA::spectra multipfa_spectra_examples)

add_executable(fuzz_seeds_spectra fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_spectra PRIVATE multipfa_spectra_examples)
