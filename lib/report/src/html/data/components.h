#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

namespace multipfa::report::html {

struct Components {
  /// One row for each row of the input.
  Eigen::MatrixX2d scores;
  /// The share of the variance that each explains.
  Eigen::Vector2d shares = Eigen::Vector2d::Zero();
};

/// The first two principal components, with each column scaled to the same spread. Empty where none varies.
std::optional<Components> principal_components(Eigen::MatrixXd values);

/// The rows that lie far further from the median of their class than the others do, furthest first.
std::vector<Eigen::Index> outlying_rows(Eigen::MatrixXd values, const std::vector<int>& classes);

}  // namespace multipfa::report::html
