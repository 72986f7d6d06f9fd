#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/stats/factors.h"
#include "numerics/distributions.h"

namespace multipfa::stats {

struct RankedFdp {
  /// As feature_fdp gives it.
  Eigen::VectorXd fdp;
  /// The estimate of V at the largest |Z|, the second largest, and so on. It may exceed the rank.
  std::vector<double> expected_false;
};

RankedFdp ranked_fdp(const TestStatistics& statistics, const FactorFit& fit, Precision precision);

}  // namespace multipfa::stats
