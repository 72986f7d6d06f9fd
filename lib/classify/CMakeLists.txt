find_package(nlohmann_json REQUIRED)
multipfa_library(classify PUBLIC MultiPFA::analysis
  PRIVATE OpenMP::OpenMP_CXX $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
