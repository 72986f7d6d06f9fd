#pragma once

#include <span>

#include "multipfa/signal/peak_width.h"

namespace multipfa::signal {

/// Subtracts what is too broad to be a peak: OpenMS's morphological opening over some 20 peak widths.
void remove_baseline(std::span<const double> mz, std::span<double> intensity, const PeakWidth& width);

}  // namespace multipfa::signal
