# A project of its own, as a user would have. For each release it builds a program that was written against that
# release, together with a use of every name in that release's headers. Never edit a release's folder.

cmake_minimum_required(VERSION 3.22)
project(ReleasedPrograms LANGUAGES CXX)
find_package(MultiPFA 1.0 REQUIRED)
find_package(Python3 REQUIRED)
enable_testing()
add_compile_options(-Wall -Wextra -Werror -Wno-invalid-offsetof -Wno-unknown-pragmas)

file(GLOB interfaces */interface.tsv)
foreach(interface ${interfaces})
  get_filename_component(folder ${interface} DIRECTORY)
  get_filename_component(release ${folder} NAME)
  file(STRINGS ${interface} libraries REGEX "^header")
  list(TRANSFORM libraries REPLACE ".*multipfa/([a-z]+)/.*" "MultiPFA::\\1")
  list(REMOVE_DUPLICATES libraries)
  list(APPEND all_libraries ${libraries})

  set(uses ${PROJECT_BINARY_DIR}/uses_${release}.cpp)
  execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND ${Python3_EXECUTABLE}
    ${PROJECT_SOURCE_DIR}/../use_interface.py ${interface} ${uses} ${PROJECT_SOURCE_DIR}/not_kept.tsv)
  add_executable(program_${release} ${folder}/program.cpp ${uses})
  target_link_libraries(program_${release} PRIVATE ${libraries})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${release})
  add_test(NAME ${release} COMMAND program_${release} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/${release})
endforeach()

add_library(bindings_of_1_0 OBJECT ${PROJECT_BINARY_DIR}/uses_1.0.0.cpp)
target_compile_definitions(bindings_of_1_0 PRIVATE MULTIPFA_BIND_AS_1_0)
target_link_libraries(bindings_of_1_0 PRIVATE MultiPFA::report MultiPFA::simulate)

# Each target must bring all that its library needs.
file(WRITE ${PROJECT_BINARY_DIR}/empty.cpp "int main() {}\n")
list(REMOVE_DUPLICATES all_libraries)
foreach(library ${all_libraries})
  string(REPLACE MultiPFA:: only_ program ${library})
  add_executable(${program} ${PROJECT_BINARY_DIR}/empty.cpp)
  target_link_libraries(${program} PRIVATE -Wl,--whole-archive $<TARGET_FILE:${library}> -Wl,--no-whole-archive ${library})
endforeach()
