find_package(ZLIB REQUIRED)
multipfa_test(labels MultiPFA::labels multipfa_workbook_examples ZLIB::ZLIB)
multipfa_fuzzer(label_table MultiPFA::labels)
multipfa_fuzzer(spot_list MultiPFA::labels)
multipfa_fuzzer(roi_xml MultiPFA::labels)
multipfa_fuzzer(geojson MultiPFA::labels)

add_executable(fuzz_seeds_labels fuzz/seeds.cpp)
target_link_libraries(fuzz_seeds_labels PRIVATE multipfa_test_support)
