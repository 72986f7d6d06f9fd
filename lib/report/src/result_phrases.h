#pragma once

#include <cmath>
#include <iomanip>
#include <string>

#include "multipfa/io/wording.h"
#include "multipfa/stats/results.h"

namespace multipfa::report {

/// What a run tests and counts.
inline const char* tested_noun(const analysis::Analysis& analysis) {
  return analysis.molecules ? "molecule" : "feature";
}

/// Empty where there is no bound.
inline std::string bound_phrase(const stats::PairResult& result) {
  if (!result.shuffle_check || std::isnan(result.shuffle_check->fdp_bound))
    return {};
  // 100 shuffles cannot tell a rare false discovery from none.
  const double bound = std::max(0.05, stats::rounded_bound(result.shuffle_check->fdp_bound));
  return "at most " + io::percent(bound) + " with 95% confidence";
}

inline std::string scale_factor_text(const stats::ClassScale& scale) {
  return io::concat(std::setprecision(3), std::exp2(scale.log2_factor));
}

}  // namespace multipfa::report
