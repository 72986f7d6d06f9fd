find_package(nlohmann_json REQUIRED)
multipfa_test(end_to_end nlohmann_json::nlohmann_json multipfa_spectra_examples MultiPFA::spectra)
target_compile_definitions(test_end_to_end PRIVATE MULTIPFA_TOOL_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
add_dependencies(test_end_to_end ${tools})

# Built here too, so that the warnings and the static checks cover it.
add_library(example_stats_only OBJECT ${PROJECT_SOURCE_DIR}/examples/stats_only/stats_only.cpp)
target_link_libraries(example_stats_only PRIVATE MultiPFA::stats)

if(NOT MULTIPFA_SANITIZE)
  add_test(NAME Installation.WorksAfterAMove COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installation.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(Installation.WorksAfterAMove PROPERTIES LABELS end_to_end)
endif()
