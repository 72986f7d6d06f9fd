find_package(hwy REQUIRED)
find_path(SPECTRA_INCLUDE_DIR Spectra/SymEigsSolver.h REQUIRED)

multipfa_library(stats PUBLIC Eigen3::Eigen
  PRIVATE OpenMP::OpenMP_CXX hwy::hwy hwy::hwy_contrib $<BUILD_INTERFACE:Boost::boost>)
# Only those parts of io that are headers alone: stats links without io, and so without Qt.
target_include_directories(multipfa_stats PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib/io/include>)
target_include_directories(multipfa_stats SYSTEM PRIVATE ${SPECTRA_INCLUDE_DIR})
# Highway compiles these once for each instruction set, by including them again. SSSE3 and SSE4 would add
# build time for processors that are now rare.
set_source_files_properties(src/numerics/kernels.cpp src/numerics/matrix_kernels.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
