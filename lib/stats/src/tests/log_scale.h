#pragma once

#include <Eigen/Core>

#include "design/columns.h"

namespace multipfa::stats {

/// Replaces each x by asinh(x / c), with c a quarter of the mean of the |x| other than 0, or the range of the
/// noise if that is more. That is a logarithm which takes zeros and negative values. Returns the response:
/// how far the mean of the results would rise for each unit by which the logarithm of all x did.
double to_log_scale(Eigen::Ref<Eigen::VectorXd> values);

/// Some rows of a matrix, each divided by its scale, on that log scale.
struct LogValues {
  Eigen::MatrixXd values;
  Eigen::VectorXd response;
  /// For each feature, the rank of its mean magnitude, from -0.5 to 0.5.
  Eigen::VectorXd intensity_rank;

  void fill(const Eigen::MatrixXd& matrix, const Rows& rows, const Eigen::VectorXd& scales);
};

}  // namespace multipfa::stats
