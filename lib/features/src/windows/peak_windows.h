#pragma once

#include <vector>

#include "multipfa/features/plan.h"
#include "windows/crowds.h"

namespace multipfa::features {

/// One window for each peak in the plan's range, in rising m/z, inside that range and without overlap.
std::vector<Window> peak_windows(const std::vector<Crowd>& peaks, const Reach& reach, const Plan& plan);

/// Gives each window the m/z of its tallest peak. A peak is sought at its m/z less `shift`.
void name_measured_peaks(std::vector<Window>& windows, const std::vector<Crowd>& peaks,
                         const MassShift& shift);

}  // namespace multipfa::features
