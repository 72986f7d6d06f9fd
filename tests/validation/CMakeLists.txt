find_package(nlohmann_json REQUIRED)
find_package(JPEG REQUIRED)
file(GLOB measures CONFIGURE_DEPENDS measures/*.cpp)
add_library(multipfa_validation STATIC ${measures})
target_include_directories(multipfa_validation PUBLIC measures)
target_link_libraries(multipfa_validation PUBLIC MultiPFA::classify MultiPFA::simulate PRIVATE MultiPFA::slide OpenMP::OpenMP_CXX
  JPEG::JPEG nlohmann_json::nlohmann_json)
add_dependencies(multipfa_validation MultiPFA MultiPFAClassify MultiPFALabels)
target_compile_definitions(multipfa_validation PRIVATE LIMMA_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/limma.R"
  PEERS_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/peers.R"
  GLMNET_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/glmnet.R" MULTIPFA_TOOL="$<TARGET_FILE:MultiPFA>")

file(GLOB program CONFIGURE_DEPENDS program/*.cpp)
add_executable(validate ${program})
set_target_properties(validate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(validate PRIVATE multipfa_validation OpenMP::OpenMP_CXX)

multipfa_test(validation multipfa_validation)
