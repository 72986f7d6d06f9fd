find_package(PNG REQUIRED)
find_package(TIFF REQUIRED)
multipfa_test(slide MultiPFA::slide MultiPFA::simulate PNG::PNG TIFF::TIFF)
multipfa_fuzzer(array_map MultiPFA::slide)
multipfa_fuzzer(landmarks MultiPFA::slide)
multipfa_fuzzer(regions MultiPFA::slide)

add_executable(fuzz_seeds_slide fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_slide PRIVATE multipfa_test_support MultiPFA::slide TIFF::TIFF)
