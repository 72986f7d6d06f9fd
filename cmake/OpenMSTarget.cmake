# Defines MultiPFA::Qt and MultiPFA::OpenMS, from Debian's libopenms-dev or from a source build named by OpenMS_DIR.

if(TARGET MultiPFA::OpenMS)
  return()
endif()
set(MULTIPFA_QT Qt5 CACHE STRING "The Qt that OpenMS was built with: Qt5 or Qt6")
find_package(${MULTIPFA_QT} REQUIRED COMPONENTS Core Network)
add_library(MultiPFA::Qt INTERFACE IMPORTED)
target_link_libraries(MultiPFA::Qt INTERFACE ${MULTIPFA_QT}::Core)

add_library(MultiPFA::OpenMS INTERFACE IMPORTED)
find_package(XercesC REQUIRED)
target_link_libraries(MultiPFA::OpenMS INTERFACE XercesC::XercesC MultiPFA::Qt)

find_path(OpenMS_INCLUDE_DIR OpenMS/APPLICATIONS/TOPPBase.h)
if(OpenMS_DIR OR EXISTS ${OpenMS_INCLUDE_DIR}/OpenMS/config.h)
  find_package(OpenMS REQUIRED CONFIG)
  target_link_libraries(MultiPFA::OpenMS INTERFACE OpenMS)
  return()
endif()

# Debian's config package cannot link, and its generated headers lie in a leftover build folder.
find_library(OpenMS_LIBRARY OpenMS REQUIRED)
file(GLOB generated_headers ${OpenMS_INCLUDE_DIR}/OpenMS/build/*/*/obj-*/src/openms/*.h)
if(NOT generated_headers)
  message(FATAL_ERROR "OpenMS/config.h was not found. Install libopenms-dev, or set OpenMS_DIR to a source build.")
endif()
file(COPY ${generated_headers} DESTINATION ${PROJECT_BINARY_DIR}/openms-shim/OpenMS)
target_include_directories(MultiPFA::OpenMS INTERFACE ${PROJECT_BINARY_DIR}/openms-shim ${OpenMS_INCLUDE_DIR})
target_link_libraries(MultiPFA::OpenMS INTERFACE ${OpenMS_LIBRARY})
