#pragma once

#include <span>
#include <vector>

#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

/// The mean height between each two rising edges of the line through a profile's points. Beyond its ends,
/// the mean of its outermost points goes on.
void resample(const spectra::Spectrum& profile, std::span<const double> edges, std::vector<double>& heights);

}  // namespace multipfa::signal
