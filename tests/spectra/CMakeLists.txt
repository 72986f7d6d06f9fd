add_library(multipfa_spectra_examples STATIC examples/example_file.cpp)
target_include_directories(multipfa_spectra_examples PUBLIC examples)
target_link_libraries(multipfa_spectra_examples PRIVATE Qt5::Core)

find_package(EXPAT REQUIRED)
multipfa_test(spectra MultiPFA::spectra multipfa_spectra_examples OpenMP::OpenMP_CXX EXPAT::EXPAT)
target_include_directories(test_spectra PRIVATE ${PROJECT_SOURCE_DIR}/lib/spectra/src)
multipfa_fuzzer(imzml MultiPFA::spectra)
multipfa_fuzzer(mzml MultiPFA::spectra)
multipfa_fuzzer(stored_array MultiPFA::spectra multipfa_spectra_examples)

add_executable(fuzz_seeds_spectra fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_spectra PRIVATE multipfa_spectra_examples)
