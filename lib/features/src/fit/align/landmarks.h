#pragma once

#include "fit/inspect/mass_errors.h"
#include "multipfa/signal/peak_width.h"
#include "multipfa/signal/warp.h"

namespace multipfa::features {

/// The peaks that many of these spectra share, where the typical spectrum has them. Empty where the spectra
/// match each other no better than by chance. `width` is unknown for centroids.
signal::Landmarks find_landmarks(const PeakLists& peak_lists, const signal::PeakWidth& width);

/// Takes a shift from each peak.
std::vector<signal::Peak> corrected(std::vector<signal::Peak> peaks, const signal::MassShift& shift);

}  // namespace multipfa::features
