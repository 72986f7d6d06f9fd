#pragma once

#include <vector>

#include "multipfa/simulate/trials.h"
#include "multipfa/stats/options.h"
#include "multipfa/stats/results.h"

namespace multipfa::validation {

/// For each feature: whether it was declared significant.
using Discoveries = std::vector<bool>;

/// The product's defaults, less the shuffles and effect sizes that change no discovery.
stats::TestOptions default_options();
stats::TestOptions robust_options();
/// The paper's analysis of real data: three factors and L1 regression.
stats::TestOptions published_options();

/// The first class against the second.
stats::PairResult compare(const simulate::Trial& trial, const stats::TestOptions& options);
Discoveries discoveries_of(const stats::PairResult& result, double alpha = 0.1);

struct Outcome {
  double false_discoveries = 0;
  double true_discoveries = 0;
  /// 0 with no discovery.
  double fdp = 0;
  /// The share of the true differences that were found; NaN where there are none.
  double power = 0;
};

Outcome outcome_of(const Discoveries& found, const simulate::Trial& trial);

}  // namespace multipfa::validation
