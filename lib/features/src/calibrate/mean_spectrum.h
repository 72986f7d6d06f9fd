#pragma once

#include <cstddef>
#include <vector>

#include "multipfa/signal/prominence.h"
#include "multipfa/signal/spans.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

/// The clear peaks within `range` of the mean of some TIC-normalised spectra, to a precision that suits
/// nominal masses. Centroids and spectra with different axes meet on a fine grid.
std::vector<signal::Peak> mean_spectrum_peaks(spectra::SpectrumReader& reader,
                                              const std::vector<std::size_t>& sample, signal::Interval range);

}  // namespace multipfa::features
