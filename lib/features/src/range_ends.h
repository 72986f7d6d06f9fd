#pragma once

#include <string>

#include "multipfa/io/wording.h"
#include "multipfa/spectra/file_index.h"

namespace multipfa::features {

/// Ends that differ by less than this share of the range come from calibration, not from other settings.
inline constexpr double kRangeSlack = 0.005;

inline std::string range_text(double low, double high) {
  return io::concat("m/z ", low, " to ", high);
}

}  // namespace multipfa::features
