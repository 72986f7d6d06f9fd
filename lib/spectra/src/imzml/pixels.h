#pragma once

#include <vector>

#include "catalogue/catalogue.h"

namespace multipfa::spectra {

/// The physical z position of each spectrum, where the file gives one.
using Sections = std::vector<float>;

/// Leaves one spectrum in each pixel. Where positions repeat, sections are first numbered from 1 to give z;
/// after that the first spectrum of a pixel is kept.
void settle_pixels(Catalogue& catalogue, const Sections& sections);

}  // namespace multipfa::spectra
