#pragma once

#include <vector>

#include "multipfa/signal/prominence.h"

namespace multipfa::features {

/// For each peak in the sum of some units' mean spectra, at three cells to a peak width: whether it stands
/// without being clear in any unit. It must be no shoulder, about as high as one unit's noise, and so far
/// above the sum's that noise accounts for few of all that pass.
std::vector<bool> stand_alone(const std::vector<signal::Peak>& peaks, const std::vector<double>& mz,
                              const std::vector<double>& sum, std::size_t units);

}  // namespace multipfa::features
