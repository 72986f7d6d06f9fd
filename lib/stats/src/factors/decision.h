#pragma once

#include <Eigen/Core>

#include "factors/ranked_fdp.h"
#include "multipfa/stats/factors.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/statistics.h"

namespace multipfa::stats {

/// Which Z are rejected. The real labels and every shuffle go through this alike.
struct Decision : RankedFdp {
  /// The |Z|, raw or adjusted, that the threshold applies to.
  Eigen::VectorXd strength;
  Eigen::Array<bool, Eigen::Dynamic, 1> significant;
  double threshold = kMissing;
};

Decision decide(const TestStatistics& statistics, const FactorFit& fit, const TestOptions& options,
                Precision precision = Precision::Fine);

}  // namespace multipfa::stats
