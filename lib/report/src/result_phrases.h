#pragma once

#include <algorithm>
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

/// Two digits, or as many as keep a ratio apart from 1 and from powers of ten.
inline int ratio_digits(double log2) {
  const double distance = std::abs(std::exp2(log2) - 1);
  if (distance > 0 && distance < 0.1)
    return std::min(static_cast<int>(std::ceil(-std::log10(distance))) + (log2 > 0 ? 2 : 1), 8);
  return std::abs(log2) < 6.6 ? 2 : 4;
}

inline std::string scale_factor_text(const stats::ClassScale& scale) {
  return io::concat(std::setprecision(3), std::exp2(scale.log2_factor));
}

}  // namespace multipfa::report
