#pragma once

#include <Eigen/Core>

#include "design/layout.h"

namespace multipfa::stats {

/// Fills in the effects that the test of a question other than a pair left open: hazard ratios, the largest
/// contrasts with their patterns, and all effects of a method that tests none.
void add_question_effects(const Eigen::MatrixXd& values, const Question& question, const Layout& layout,
                          PairResult& result);

}  // namespace multipfa::stats
