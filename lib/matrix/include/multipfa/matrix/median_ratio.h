#pragma once

#include <Eigen/Core>
#include <optional>

namespace multipfa::matrix {

/// Each row's median ratio to the median row, over the features above 0 in both.
/// Empty where the values do not allow it, as when a row shares too few such features.
std::optional<Eigen::VectorXd> median_ratio_factors(const Eigen::MatrixXd& values);

}  // namespace multipfa::matrix
