#pragma once

#include <Eigen/SparseCore>
#include <optional>
#include <vector>

#include "background.h"

namespace multipfa::analysis {

/// A matrix's link by the places of its features.
struct Parent {
  std::size_t feature = 0;
  matrix::LinkKind kind = matrix::LinkKind::Split;
};

/// The peaks that isotopes are sought among: above the background, on a steady scale, and with linked
/// features added to the one that they belong to. Other charges stay peaks of their own.
struct JoinedPeaks {
  /// A split peak's covers all its parts.
  std::vector<matrix::Window> windows;
  PeakValues peaks;
  /// For each unit, what its values were divided by.
  Eigen::VectorXd scales;
  /// Features by peaks: the matrix times these weights is the values before that division.
  Eigen::SparseMatrix<double> weights;
  /// For each feature. Following them never leads in a circle.
  std::vector<std::optional<Parent>> parents;
  /// For each feature, the one that it was added to, or itself.
  std::vector<std::size_t> hosts;
  /// The usual correlation of unrelated peaks, beyond what chance gives.
  double likeness = 0;
};

JoinedPeaks join_peaks(const matrix::FeatureMatrix& matrix);

}  // namespace multipfa::analysis
