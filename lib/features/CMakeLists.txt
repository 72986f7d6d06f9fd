multipfa_library(features PUBLIC MultiPFA::labels Eigen3::Eigen)
