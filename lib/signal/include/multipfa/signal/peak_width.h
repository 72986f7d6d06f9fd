#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "multipfa/io/released.h"
#include "multipfa/signal/mass_shift.h"

namespace multipfa::signal {

/// The full width of a profile peak at half its height, as a power of its m/z.
struct PeakWidth {
  /// In Da at m/z 1000; 0 where it is unknown.
  double at_1000 = 0;
  double exponent = 1;
  /// Where heavy peaks outgrow that power, as in a linear TOF: by what factor, at rising m/z.
  std::vector<double> excess_mz = {};
  std::vector<double> excess = {};

  double at(double mz) const {
    return at_1000 * std::pow(std::max(mz, 1.0) / 1000, exponent) *
           std::max(interpolated(excess_mz, excess, mz), 1.0);
  }

  MULTIPFA_BINDS(at_1000, exponent MULTIPFA_SINCE_1_1(excess_mz, excess))
};

}  // namespace multipfa::signal
