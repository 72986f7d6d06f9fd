find_package(hwy REQUIRED)
multipfa_test(stats MultiPFA::stats hwy::hwy OpenMP::OpenMP_CXX)
target_include_directories(test_stats PRIVATE ${PROJECT_SOURCE_DIR}/lib/stats/src ${PROJECT_SOURCE_DIR}/lib/io/include)
