find_package(benchmark REQUIRED)
find_package(EXPAT REQUIRED)
find_package(hwy REQUIRED)

add_executable(bare_read bare_read.cpp)
target_link_libraries(bare_read PRIVATE EXPAT::EXPAT ${DEFLATE_LIBRARY})

add_executable(write_flex write_flex.cpp)
target_link_libraries(write_flex PRIVATE MultiPFA::signal multipfa_spectra_examples)

file(GLOB kernels CONFIGURE_DEPENDS stats_*.cpp features_*.cpp)
add_executable(benchmark_kernels ${kernels})
target_include_directories(benchmark_kernels PRIVATE ${PROJECT_SOURCE_DIR}/lib/features/src ${PROJECT_SOURCE_DIR}/lib/stats/src)
target_link_libraries(benchmark_kernels PRIVATE MultiPFA::features MultiPFA::stats hwy::hwy benchmark::benchmark_main)
set_target_properties(bare_read write_flex benchmark_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
