#pragma once

#include <Eigen/Core>
#include <vector>

#include "design/columns.h"
#include "models/model.h"

namespace multipfa::stats {

/// The features, among `varying`, that can tell a unit's scale: often above 0, about as often at both ends
/// of each asked column, and seldom below. Empty where they are too few to show which of them do not differ.
std::vector<Index> scale_features(const Eigen::MatrixXd& values, const Layout& layout,
                                  const std::vector<bool>& varying);

/// Each row's median ratio to the median row, over those features.
Eigen::VectorXd unit_scales(const Eigen::MatrixXd& values, const Rows& rows,
                            const std::vector<Index>& features);

/// The largest group of features that one scale between the classes explains.
struct UnchangedFeatures {
  /// For every feature; 0 outside the group. The weighted sum of a unit's log values is its log scale.
  Eigen::VectorXd weights;
  /// The group's share of the features that could tell.
  double share = 0;
  /// The size of the largest group at another scale, relative to this one.
  double rival = 0;
};

/// The difference, or its parts, that a feature shows if it does not differ on each of two scales.
struct KnownShifts {
  Eigen::VectorXd as_given;
  Eigen::VectorXd at_equal_totals;
};

/// Finds the mode of the differences, as in LinDA (Zhou et al. 2022). `response` is that of LogValues.
UnchangedFeatures find_unchanged(const std::vector<Difference>& differences, const Eigen::VectorXd& response,
                                 const std::vector<Index>& features, const KnownShifts& known);

}  // namespace multipfa::stats
