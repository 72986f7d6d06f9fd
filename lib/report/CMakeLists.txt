find_package(nlohmann_json REQUIRED)
multipfa_library(report
  PUBLIC MultiPFA::analysis MultiPFA::annotate MultiPFA::classify MultiPFA::pixels MultiPFA::slide
  PRIVATE OpenMP::OpenMP_CXX $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
include(html.cmake)
