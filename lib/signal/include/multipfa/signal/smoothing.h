#pragma once

#include <span>
#include <vector>

#include "multipfa/signal/peak_width.h"

namespace multipfa::signal {

/// Two passes of a moving mean, each over half a peak width, which leaves a peak in place and little wider.
std::vector<double> smoothed(std::span<const double> mz, std::vector<double> intensity,
                             const PeakWidth& width);

}  // namespace multipfa::signal
