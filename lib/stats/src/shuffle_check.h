#pragma once

#include <functional>

#include "decision.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"
#include "pair_test.h"

namespace multipfa::stats {

/// How many times check_by_shuffling calls `finished`.
int shuffles_to_check(const PairLayout& layout, Index features, const TestOptions& options);

/// Repeats the comparison that led to `real` with shuffled labels. `finished` is called from one thread at a
/// time.
ShuffleCheck check_by_shuffling(const PairTest& test, const PairLayout& layout, Index features,
                                const Decision& real, const TestOptions& options,
                                const std::function<void()>& finished);

}  // namespace multipfa::stats
