#pragma once

#include "catalogue/catalogue.h"

namespace multipfa::spectra {

/// Refuses arrays that lie outside the .ibd or overlap in part, and marks the m/z arrays that are shared.
void check_ibd_layout(Catalogue& catalogue, bool declared_continuous);

}  // namespace multipfa::spectra
