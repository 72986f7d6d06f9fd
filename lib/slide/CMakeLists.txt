find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(TIFF REQUIRED)

multipfa_library(slide PUBLIC MultiPFA::features
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX PNG::PNG TIFF::TIFF $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
