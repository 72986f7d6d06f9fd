#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/stats/factors.h"
#include "multipfa/stats/results.h"
#include "multipfa/stats/statistics.h"

namespace multipfa::stats {

/// For each Z, its two-sided p-value.
Eigen::VectorXd p_values(const Eigen::VectorXd& z);

/// R(t) and the estimates of V(t) and FDP(t), at each of the p-value thresholds, which lie in [0, 1].
std::vector<CurvePoint> fdp_curve(const TestStatistics& statistics, const FactorFit& fit,
                                  const std::vector<double>& thresholds);

/// For each Z, the smallest estimated FDP among the thresholds that reject it.
Eigen::VectorXd feature_fdp(const TestStatistics& statistics, const FactorFit& fit);

/// For each p-value, the lowest level at which the Benjamini-Hochberg procedure rejects it.
Eigen::VectorXd benjamini_hochberg(const Eigen::VectorXd& p);

}  // namespace multipfa::stats
