#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <vector>

#include "multipfa/matrix/matrix.h"

namespace multipfa::analysis {

/// The values of a matrix above what its windows hold without a peak.
struct PeakValues {
  Eigen::MatrixXd values;
  std::vector<bool> has_peak;
  /// For each feature, the least mean that would have made it a peak.
  Eigen::VectorXd least_peak;
  /// Each says what share of one feature, its row, was taken off another, its column.
  std::vector<Eigen::Triplet<double>> background = {};
};

/// A digest has unresolved signal at every nominal mass, which the emptier windows nearby show. Other windows
/// were chosen as peaks, and stay as they are.
PeakValues above_background(const matrix::FeatureMatrix& matrix);

/// Each unit's scale, by the peaks that vary least. Without it, peaks that normalisation pushed down would
/// seem to vary against those that rose.
Eigen::VectorXd steady_scales(const PeakValues& peaks);

}  // namespace multipfa::analysis
