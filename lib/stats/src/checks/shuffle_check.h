#pragma once

#include <functional>

#include "factors/decision.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"
#include "tests/question_test.h"

namespace multipfa::stats {

/// Repeats the comparison that led to `real` with this many shuffles, and calls `finished` after each.
ShuffleCheck check_by_shuffling(const QuestionTest& test, const Layout& layout, Index features, int wanted,
                                const Decision& real, const TestOptions& options,
                                const std::function<void()>& finished);

}  // namespace multipfa::stats
