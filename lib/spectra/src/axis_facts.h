#pragma once

#include "catalogue.h"

/// What can only be learnt from the arrays themselves.
namespace multipfa::spectra {

/// Finds the m/z range of an imzML. Of many uncompressed arrays only the ends are read, once a sample of
/// them has proved sorted.
MzRange measure_range(const Catalogue& catalogue);

/// Tells profile from centroid data by the spacing of m/z values, in the spectra of no stated type.
SpectrumType guess_type(const Catalogue& catalogue);

}  // namespace multipfa::spectra
