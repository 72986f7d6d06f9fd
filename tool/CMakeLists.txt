add_library(multipfa_tool STATIC input_guard.cpp tool_description.cpp topp.cpp
  options/arguments.cpp options/earlier_releases.cpp options/flag_names.cpp options/option.cpp)
target_compile_definitions(multipfa_tool PRIVATE MULTIPFA_VERSION="${PROJECT_VERSION}")
target_link_libraries(multipfa_tool PUBLIC MultiPFA::io PRIVATE MultiPFA::TOPP OpenMP::OpenMP_CXX)

add_library(multipfa_tool_steps STATIC
  steps/analysis_options.cpp steps/input_choice.cpp steps/matrix_options.cpp steps/steps.cpp steps/study.cpp)
target_link_libraries(multipfa_tool_steps PUBLIC multipfa_tool MultiPFA::report)

foreach(tool MultiPFA MultiPFAMatrix MultiPFALabels MultiPFAClassify)
  add_executable(${tool} ${tool}.cpp)
  target_link_libraries(${tool} PRIVATE multipfa_tool_steps)
endforeach()
target_sources(MultiPFAClassify PRIVATE steps/unlabelled_units.cpp)

add_executable(MultiPFASimulator MultiPFASimulator.cpp)
target_link_libraries(MultiPFASimulator PRIVATE multipfa_tool MultiPFA::simulate)

target_include_directories(multipfa_tool PUBLIC . options)
target_include_directories(multipfa_tool_steps PUBLIC steps)
