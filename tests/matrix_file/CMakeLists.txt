multipfa_test(matrix_file MultiPFA::features)
multipfa_fuzzer(matrix MultiPFA::matrix)
multipfa_fuzzer(mass_list MultiPFA::features)

add_executable(fuzz_seeds_matrix_file fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_matrix_file PRIVATE multipfa_test_support)
