#pragma once

#include <algorithm>
#include <cmath>

namespace multipfa::signal {

/// The full width of a profile peak at half its height, as a power of its m/z.
struct PeakWidth {
  /// In Da at m/z 1000; 0 where it is unknown.
  double at_1000 = 0;
  double exponent = 1;

  double at(double mz) const { return at_1000 * std::pow(std::max(mz, 1.0) / 1000, exponent); }
};

}  // namespace multipfa::signal
