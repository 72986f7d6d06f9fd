#pragma once

#include <Eigen/Core>

namespace multipfa::stats {

/// The w that minimises the sum of |y - x w|, exactly. The columns of x must be independent.
Eigen::VectorXd least_absolute_deviations(const Eigen::MatrixXd& x, const Eigen::VectorXd& y);

/// Least squares on the 95% of the rows with the smallest |y|; the shortest solution if there are several.
Eigen::VectorXd trimmed_least_squares(const Eigen::MatrixXd& x, const Eigen::VectorXd& y);

}  // namespace multipfa::stats
