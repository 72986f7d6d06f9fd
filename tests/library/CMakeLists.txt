# Never built here, but listed so that the static checks cover them.
file(GLOB programs CONFIGURE_DEPENDS released/*/program.cpp)
add_library(released_programs OBJECT EXCLUDE_FROM_ALL ${programs})
set_target_properties(released_programs PROPERTIES UNITY_BUILD OFF)
target_link_libraries(released_programs PRIVATE MultiPFA::report MultiPFA::simulate)

if(NOT MULTIPFA_SANITIZE)
  add_test(NAME Library.ProgramsOfEveryReleaseBuildAndRun
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build_released.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(Library.ProgramsOfEveryReleaseBuildAndRun PROPERTIES LABELS library)
endif()
