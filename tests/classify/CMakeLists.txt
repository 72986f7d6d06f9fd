find_package(nlohmann_json REQUIRED)
multipfa_test(classify MultiPFA::classify MultiPFA::simulate nlohmann_json::nlohmann_json)
target_include_directories(test_classify PRIVATE ${PROJECT_SOURCE_DIR}/lib/classify/src)

multipfa_fuzzer(classifier_model MultiPFA::classify nlohmann_json::nlohmann_json)
add_executable(fuzz_seeds_classify fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_classify PRIVATE multipfa_test_support MultiPFA::classify MultiPFA::simulate)
