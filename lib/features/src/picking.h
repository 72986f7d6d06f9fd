#pragma once

#include <span>
#include <vector>

#include "multipfa/features/plan.h"
#include "multipfa/spectra/spectrum.h"

namespace multipfa::features {

/// Subtracts what is too broad to be a peak: OpenMS's morphological opening over some 20 peak widths.
void remove_baseline(std::span<const double> mz, std::span<double> intensity, const PeakWidth& width);

/// Smooths a profile spectrum, removes its baseline, and returns the m/z of the peaks that OpenMS picks.
std::vector<double> pick_peaks(const spectra::Spectrum& spectrum, const PeakWidth& width,
                               double signal_to_noise);

}  // namespace multipfa::features
