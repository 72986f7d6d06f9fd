multipfa_test(features MultiPFA::features OpenMP::OpenMP_CXX)
target_include_directories(test_features PRIVATE ${PROJECT_SOURCE_DIR}/lib/features/src)

multipfa_fuzzer(windows_file MultiPFA::features)
add_executable(fuzz_seeds_features fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_features PRIVATE MultiPFA::features)
