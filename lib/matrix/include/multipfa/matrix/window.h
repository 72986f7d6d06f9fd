#pragma once

#include <cmath>
#include <limits>
#include <string>

#include "multipfa/io/released.h"

namespace multipfa::matrix {

/// The stretch of m/z that one feature stands for.
struct Window {
  double mz = 0;
  /// NaN for a matrix whose headings give only the m/z.
  double low = std::numeric_limits<double>::quiet_NaN();
  double high = std::numeric_limits<double>::quiet_NaN();
  /// The measured m/z of the peak in it, where that is known and is not `mz` itself.
  double peak = std::numeric_limits<double>::quiet_NaN();
  /// From a list of masses.
  std::string name = {};

  double measured_mz() const { return std::isnan(peak) ? mz : peak; }

  MULTIPFA_BINDS(mz, low, high MULTIPFA_SINCE_1_1(peak, name))
};

}  // namespace multipfa::matrix
