# Debian 12 ships no CMake package for libdeflate.
find_library(DEFLATE_LIBRARY deflate REQUIRED)

multipfa_library(spectra
  PUBLIC MultiPFA::io
  PRIVATE ${DEFLATE_LIBRARY} MultiPFA::OpenMS OpenMP::OpenMP_CXX)
