#pragma once

#include "catalogue/catalogue.h"

namespace multipfa::spectra {

/// Finds the m/z range of each spectrum of an imzML. Of many uncompressed arrays only the ends are read, once
/// a sample of them has proved sorted.
void measure_extents(Catalogue& catalogue);

}  // namespace multipfa::spectra
