# Compiler settings and the kinds of target that the project has.

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow)
if(MULTIPFA_WERROR)
  add_compile_options(-Werror)
endif()
if(MULTIPFA_SANITIZE)
  add_compile_options(-O1 -gline-tables-only -Wno-pass-failed -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
# Eigen's own threads would make sums depend on the thread count.
add_compile_definitions(EIGEN_DONT_PARALLELIZE)

# multipfa_library(<name> [PUBLIC <libraries>] [PRIVATE <libraries>]): MultiPFA::<name> from src/*.cpp.
function(multipfa_library name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(multipfa_${name} STATIC ${sources})
  add_library(MultiPFA::${name} ALIAS multipfa_${name})
  set_target_properties(multipfa_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(multipfa_${name} PUBLIC cxx_std_20)
  target_include_directories(multipfa_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
  # Only the libraries that parse input need to guide the fuzzer.
  if(MULTIPFA_SANITIZE AND name MATCHES "^(io|spectra|signal|labels|slide|matrix|features|pixels|classify|annotate)$")
    target_compile_options(multipfa_${name} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
  target_link_libraries(multipfa_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# multipfa_test(<name> <libraries>): test_<name> from this folder's *.cpp, with the CTest label <name>.
function(multipfa_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE multipfa_test_support GTest::gmock_main ${ARGN})
  set(discovery DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${name})
  gtest_discover_tests(test_${name} TEST_FILTER -*Quickly ${discovery})
  # A test that times something must have the machine to itself.
  gtest_discover_tests(test_${name} TEST_FILTER *Quickly ${discovery} RUN_SERIAL ON)
endfunction()

# multipfa_fuzzer(<name> <libraries>): fuzz_<name> from fuzz/<name>.cpp. Without MULTIPFA_SANITIZE it is
# only compiled, so that it cannot go stale.
function(multipfa_fuzzer name)
  if(MULTIPFA_SANITIZE)
    add_executable(fuzz_${name} fuzz/${name}.cpp)
    set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT fuzz/${name}.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE multipfa_test_support ${ARGN})
endfunction()
