#pragma once

#include <span>
#include <vector>

#include "fit/sample/tiles.h"

namespace multipfa::features {

/// The islands of touching pixels among some spectra of one file, if they look like the cores of a
/// microarray. Empty for a section with some crumbs around it, and for scattered pixels.
std::vector<std::vector<RankedSpectrum>> separate_cores(std::vector<RankedSpectrum> spectra,
                                                        std::span<const spectra::Pixel> pixels);

}  // namespace multipfa::features
