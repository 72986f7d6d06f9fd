#pragma once

#include <span>
#include <vector>

#include "multipfa/signal/peak_width.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

/// Smooths a profile spectrum, removes its baseline, and returns the m/z of the peaks that OpenMS picks.
std::vector<double> pick_peaks(const spectra::Spectrum& spectrum, const PeakWidth& width,
                               double signal_to_noise);

}  // namespace multipfa::signal
