multipfa_library(matrix PUBLIC MultiPFA::labels Eigen3::Eigen PRIVATE MultiPFA::signal OpenMP::OpenMP_CXX)
