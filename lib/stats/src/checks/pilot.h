#pragma once

#include <Eigen/Core>
#include <vector>

#include "tests/variance_prior.h"

namespace multipfa::stats {

/// What a study shows of one way to test one feature.
struct PilotTest {
  /// Of the units that it compares, on the log scale.
  Eigen::VectorXd values;
  /// The variance of one unit, as measured and as the other features suggest.
  double variance = 0;
  double df = 0;
  double prior_variance = 0;
  double prior_df = 0;
  PriorGrounds grounds = {};
};

struct PilotFeature {
  /// In all units, then perhaps in those that have it.
  std::vector<PilotTest> tests;
  /// What a p-value is multiplied by, and a Z.
  double penalty = 1;
  double margin = 1;
};

}  // namespace multipfa::stats
