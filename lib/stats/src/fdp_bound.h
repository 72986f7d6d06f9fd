#pragma once

#include <Eigen/Core>
#include <vector>

#include "parallel.h"

namespace multipfa::stats {

/// The ranks, from 1, at which the |Z| of the shuffles are kept: every one at first, then ever fewer.
std::vector<Index> watched_ranks(Index features);

/// The values of those ranks, counted from the largest; 0 where there are too few.
Eigen::VectorXd values_at_ranks(Eigen::VectorXd strength, const std::vector<Index>& ranks);

/// A 95% upper bound on the share of false discoveries among those with the |Z| in `listed`. `shuffled`
/// has a row for each rank and a column for each shuffle. Missing for under 20 shuffles.
double fdp_bound(const std::vector<double>& listed, const std::vector<Index>& ranks,
                 const Eigen::MatrixXd& shuffled);

}  // namespace multipfa::stats
