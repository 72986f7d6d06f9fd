#pragma once

#include <Eigen/Core>
#include <vector>

#include "tests/mean_difference.h"

namespace multipfa::stats {

/// Compares the classes in only those units that have a feature, as the continuous part of a two-part test
/// does (Lachenbruch 2001). It takes the two values of a pair for independent, since few pairs are whole.
/// One for each thread: it keeps buffers.
class DetectedDifference {
 public:
  /// Both must outlive this.
  DetectedDifference(const PairLayout& layout, const Shuffle& shuffle) : layout_(layout), shuffle_(shuffle) {}

  /// Compares the log values other than 0, less each unit's log scale. The effect is missing where too few
  /// are left. `influence` is as in MeanDifference.
  Difference of(const Eigen::Ref<const Eigen::VectorXd>& log_values, const Eigen::VectorXd& log_scales,
                double* influence = nullptr);

 private:
  Index source_of(Index position) const { return shuffle_.empty() ? position : shuffle_[position]; }
  void spread_over_units(Eigen::Ref<Eigen::VectorXd> influence) const;

  const PairLayout& layout_;
  const Shuffle& shuffle_;
  PairLayout part_;
  Rows positions_;
  Eigen::VectorXd values_;
  Eigen::VectorXd residuals_;
};

}  // namespace multipfa::stats
