#pragma once

#include <Eigen/Core>
#include <optional>

namespace multipfa::report::html {

struct Components {
  /// One row for each row of the input.
  Eigen::MatrixX2d scores;
  /// The share of the variance that each explains.
  Eigen::Vector2d shares = Eigen::Vector2d::Zero();
};

/// The first two principal components, with each column scaled to the same spread. Empty where none varies.
std::optional<Components> principal_components(Eigen::MatrixXd values);

}  // namespace multipfa::report::html
