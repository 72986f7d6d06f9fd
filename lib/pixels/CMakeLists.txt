find_package(HDF5 REQUIRED COMPONENTS C)
find_package(nlohmann_json REQUIRED)

multipfa_library(pixels PUBLIC MultiPFA::features
  PRIVATE ${HDF5_C_LIBRARIES} ${DEFLATE_LIBRARY} OpenMP::OpenMP_CXX $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(multipfa_pixels SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
