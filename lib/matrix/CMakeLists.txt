multipfa_library(matrix PUBLIC MultiPFA::labels Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX)
