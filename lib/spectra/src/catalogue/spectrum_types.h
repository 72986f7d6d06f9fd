#pragma once

#include "catalogue/catalogue.h"

namespace multipfa::spectra {

/// Tells profiles from peak lists by the points of a sample of the spectra. What the file says stands unless
/// they clearly contradict it, and what the user says always does.
void settle_types(Catalogue& catalogue, const ReadOptions& options);

}  // namespace multipfa::spectra
