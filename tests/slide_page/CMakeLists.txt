multipfa_test(slide_page multipfa_test_browser MultiPFA::report MultiPFA::simulate)
target_sources(test_slide_page PRIVATE ../end_to_end/workspace.cpp)
target_compile_definitions(test_slide_page PRIVATE MULTIPFA_TOOL_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
add_dependencies(test_slide_page MultiPFA MultiPFALabels MultiPFAMatrix MultiPFASimulator)
