# find_package(MultiPFA) gives MultiPFA::io, spectra, signal, labels, slide, matrix, features, pixels, stats,
# analysis, classify, annotate, report and simulate.
# find_package(MultiPFA COMPONENTS stats) gives only MultiPFA::stats, and needs neither OpenMS nor Qt.

include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(OpenMP COMPONENTS CXX)
find_dependency(hwy)
include(${CMAKE_CURRENT_LIST_DIR}/MultiPFAStatsTargets.cmake)
if(MultiPFA_FIND_COMPONENTS STREQUAL stats)
  return()
endif()

find_dependency(EXPAT)
find_dependency(ZLIB)
find_dependency(PNG)
find_dependency(TIFF)
include(${CMAKE_CURRENT_LIST_DIR}/OpenMSTarget.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/MultiPFATargets.cmake)
