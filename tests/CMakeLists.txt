find_package(GTest REQUIRED)
include(GoogleTest)

add_library(multipfa_test_support STATIC support/files.cpp)
target_include_directories(multipfa_test_support PUBLIC .)
target_compile_definitions(multipfa_test_support PRIVATE MULTIPFA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
