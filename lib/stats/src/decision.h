#pragma once

#include <Eigen/Core>

#include "multipfa/stats/factors.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/statistics.h"
#include "ranked_fdp.h"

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
