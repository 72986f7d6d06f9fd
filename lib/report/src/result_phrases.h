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

/// Two digits, or as many as keep a ratio apart from 1 and from the ends of its interval. wording.js does the
/// same.
inline int ratio_digits(const stats::TestedFoldChange& change) {
  constexpr int kMostDigits = 6;
  int digits = 2;
  const auto looks_like = [&](double log2) {
    return io::concat(std::setprecision(digits), std::exp2(log2)) ==
           io::concat(std::setprecision(digits), std::exp2(change.log2_estimate));
  };
  while (digits < kMostDigits && std::isfinite(change.log2_estimate) && change.log2_estimate != 0 &&
         (looks_like(0) || looks_like(change.log2_low) || looks_like(change.log2_high)))
    ++digits;
  return digits;
}

/// What was done to the intensities, from the name that a matrix records.
inline std::string normalization_phrase(const std::string& name) {
  if (name == "none")
    return "not normalised";
  if (name == "tic")
    return "normalised to the total ion count";
  if (name == "rms")
    return "normalised to the root mean square";
  if (name == "by_feature")
    return "given centred or scaled for each feature";
  if (name == "median_ratio")
    return "normalised by each unit's median ratio to the median unit";
  if (name.starts_with("standard "))
    return "normalised to the internal standard at m/z " + name.substr(name.find(' ') + 1);
  return "normalised by the method '" + name + "'";
}

inline std::string scale_factor_text(const stats::ClassScale& scale) {
  return io::concat(std::setprecision(3), std::exp2(scale.log2_factor));
}

}  // namespace multipfa::report
