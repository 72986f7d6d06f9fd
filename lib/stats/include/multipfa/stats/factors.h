#pragma once

#include <Eigen/Core>

#include "multipfa/io/released.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"
#include "multipfa/stats/statistics.h"

namespace multipfa::stats {

struct FactorFit {
  /// The leading eigenvalues of the correlation of Z, falling, and the level that noise alone reaches.
  Eigen::VectorXd eigenvalues;
  double noise_edge = kMissing;
  /// A row for each Z and a column for each factor; never more factors than the correlation's rank.
  Eigen::MatrixXd loadings;
  /// The estimated values of the factors, W.
  Eigen::VectorXd factors;
  /// For each Z, the part that the factors explain (eta), and 1 / the standard deviation of the rest (a).
  Eigen::VectorXd common;
  Eigen::VectorXd scale;
  /// Where Z has parts, each has its own factors. This is what they explain, and `common` its length.
  Eigen::MatrixXd common_parts = {};

  MULTIPFA_BINDS(eigenvalues, noise_edge, loadings, factors, common, scale)
};

/// Splits each Z into the part that common factors explain and the rest. It takes at most one factor for
/// every 4 Z, and none for under 20 Z, which makes the FDP estimate that of Benjamini and Hochberg.
FactorFit fit_factors(const TestStatistics& statistics, const PfaOptions& options);

/// For each Z, the p-value with the common factors taken out.
Eigen::VectorXd adjusted_p_values(const TestStatistics& statistics, const FactorFit& fit);

}  // namespace multipfa::stats
