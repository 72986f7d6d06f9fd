#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"
#include "pair_layout.h"

namespace multipfa::stats {

/// Repeats one comparison for each shuffle. `listed` holds the strength of each real discovery, and
/// `finished` is called after each shuffle, from one thread at a time.
ShuffleCheck check_by_shuffling(const Eigen::MatrixXd& values, const PairLayout& layout,
                                const std::vector<Shuffle>& shuffles, const std::vector<double>& listed,
                                const TestOptions& options, const std::function<void()>& finished);

}  // namespace multipfa::stats
