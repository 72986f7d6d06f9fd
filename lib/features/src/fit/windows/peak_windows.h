#pragma once

#include <vector>

#include "fit/peaks/crowds.h"
#include "multipfa/features/plan.h"

namespace multipfa::features {

/// One window for each peak in the range, in rising m/z, inside that range and without overlap. With
/// `own_width`, the user gave none, and each may be fitted to its peak.
std::vector<Window> peak_windows(const std::vector<Crowd>& peaks, const Reach& reach, signal::Interval range,
                                 const PeakWidth& peak_width, bool own_width);

/// Gives each window the m/z of its tallest peak. A peak is sought at its m/z less `shift`.
void name_measured_peaks(std::vector<Window>& windows, const std::vector<Crowd>& peaks,
                         const MassShift& shift);

}  // namespace multipfa::features
