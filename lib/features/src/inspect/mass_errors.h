#pragma once

#include <vector>

#include "windows/peak_windows.h"

namespace multipfa::features {

/// The standard deviation of a peak's m/z between spectra, as a share of that m/z.
double mass_scatter(const std::vector<std::vector<signal::Peak>>& peak_lists);

/// Warns of files whose peaks lie so far from the others' that they fall into other windows.
void warn_of_drift(const SpectrumTraits& traits, const Reach& reach, io::Log& log);

}  // namespace multipfa::features
