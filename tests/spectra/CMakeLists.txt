add_library(multipfa_spectra_examples STATIC examples/example_file.cpp examples/spot_formats.cpp)
target_include_directories(multipfa_spectra_examples PUBLIC examples)
target_link_libraries(multipfa_spectra_examples PUBLIC MultiPFA::io PRIVATE MultiPFA::Qt)

multipfa_test(spectra MultiPFA::spectra multipfa_spectra_examples OpenMP::OpenMP_CXX)
target_include_directories(test_spectra PRIVATE ${PROJECT_SOURCE_DIR}/lib/spectra/src)
multipfa_fuzzer(imzml MultiPFA::spectra)
multipfa_fuzzer(mzml MultiPFA::spectra)
multipfa_fuzzer(spot_file MultiPFA::spectra)
multipfa_fuzzer(zipped_spots MultiPFA::spectra multipfa_spectra_examples)
multipfa_fuzzer(stored_array MultiPFA::spectra multipfa_spectra_examples)

add_executable(fuzz_seeds_spectra fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_spectra PRIVATE multipfa_spectra_examples)
