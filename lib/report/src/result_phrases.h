#pragma once

#include <cmath>
#include <iomanip>
#include <string>

#include "multipfa/analysis/analysis.h"
#include "multipfa/io/wording.h"
#include "multipfa/stats/results.h"

namespace multipfa::report {

/// What a run tests and counts.
inline const char* tested_noun(const analysis::Analysis& analysis) {
  return analysis.molecules ? "molecule" : "feature";
}

inline std::string scale_factor_text(const stats::ClassScale& scale) {
  return io::concat(std::setprecision(3), std::exp2(scale.log2_factor));
}

}  // namespace multipfa::report
