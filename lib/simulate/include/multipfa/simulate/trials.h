#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/simulate/random.h"
#include "multipfa/stats/design.h"

namespace multipfa::simulate {

/// A matrix whose truth is known. The last class is the baseline.
struct Trial {
  Eigen::MatrixXd values;
  stats::Design design;
  /// For each feature: whether it truly differs between the classes.
  std::vector<bool> differs;
  /// For each feature, the logarithm of its true fold change; empty where effects were added.
  std::vector<double> log_fold_changes = {};

  MULTIPFA_BINDS(values, design, differs MULTIPFA_SINCE_1_1(log_fold_changes))
};

/// The simulation model of Vutov and Dickhaus: normal features, and three classes from a multinomial logit
/// in which each active feature has slope 1 for both classes against the baseline.
struct PaperScenario {
  std::size_t features = 500;
  /// Between any two inactive features. The paper's first scenario has 0.
  double correlation = 0;
  std::size_t units = 500;
  std::size_t active = 10;
};

Trial draw_paper_trial(const PaperScenario& scenario, Random& random);

/// Normal data in which patients differ five times as much as two tissues of one patient.
struct PairedScenario {
  std::size_t pairs = 30;
  /// In standard deviations of the noise within a patient.
  double shift = 2;
  std::size_t features = 500;
  std::size_t shifted = 20;
};

Trial draw_paired_trial(const PairedScenario& scenario, Random& random);

}  // namespace multipfa::simulate
