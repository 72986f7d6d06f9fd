multipfa_library(stats PUBLIC Eigen3::Eigen)
