add_library(multipfa_workbook_examples STATIC examples/example_workbook.cpp)
target_include_directories(multipfa_workbook_examples PUBLIC examples)
target_link_libraries(multipfa_workbook_examples PRIVATE ${MULTIPFA_ZIP_LIBRARY})

multipfa_test(io MultiPFA::io multipfa_workbook_examples)
multipfa_fuzzer(table MultiPFA::io)
multipfa_fuzzer(workbook MultiPFA::io multipfa_workbook_examples)

add_executable(fuzz_seeds_io fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_io PRIVATE multipfa_test_support multipfa_workbook_examples)
