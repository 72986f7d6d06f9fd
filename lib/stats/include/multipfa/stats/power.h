#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "multipfa/stats/design.h"
#include "multipfa/stats/options.h"

namespace multipfa::stats {

struct PowerOptions {
  /// The share of the features that differ, half up and half down.
  double share = 0.05;
  std::vector<int> units_per_class = {3, 5, 10, 20, 50, 100};
  std::vector<double> fold_changes = {1.25, 1.5, 2, 3};
};

struct PowerPoint {
  int units_per_class = 0;
  double fold_change = 0;
  /// The share of the features that differ which the list would hold.
  double power = 0;
};

struct PowerForecast {
  /// What "finds" means below.
  static constexpr double kWantedPower = 0.8;
  static constexpr double kLargestFoldChange = 50;
  static constexpr int kMostUnits = 2000;

  double share = 0;
  /// By units, then fold change.
  std::vector<PowerPoint> points;
  /// The least that a study of the pilot's size finds, and the fewest units in each class that find a twofold
  /// change. Empty beyond the limits above.
  std::optional<double> least_fold_change;
  std::optional<int> units_for_twofold;
  /// Those two leave out the features that over a quarter of the units lack, which no size may reveal.
  bool of_common_features = false;
};

/// What `moderated` would find in a new study with this one's design, spread and correlation. The pilot's own
/// differences play no part. Throws DesignError.
PowerForecast forecast_power(const Eigen::MatrixXd& values, const Design& design, ClassPair pair,
                             const TestOptions& test, const PowerOptions& options);

}  // namespace multipfa::stats
