#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/stats/design.h"
#include "multipfa/stats/options.h"

namespace multipfa::stats {

/// The Z of one pair of classes, and what their correlation is estimated from.
struct TestStatistics {
  Method method = Method::Robust;
  /// The columns of the matrix that have a Z, rising. Everything below has one entry for each.
  std::vector<Eigen::Index> features;
  Eigen::VectorXd z;
  /// Columns of length at most 1, whose inner products are the correlations of the Z.
  Eigen::MatrixXd influence;
  /// The degrees of freedom behind those correlations: n - 2 for n independent units.
  double df = 0;
  /// For a question with several asked columns: a row for each Z, of independent standard normal parts. Z is
  /// then at least 0, and has the p-value of the row's squared length. Empty for one column.
  Eigen::MatrixXd parts = {};

  MULTIPFA_BINDS(method, features, z, influence, df)
};

/// The first step of compare_classes, for one pair. Throws DesignError.
TestStatistics test_statistics(const Eigen::MatrixXd& values, const Design& design, ClassPair pair,
                               Method method);

}  // namespace multipfa::stats
