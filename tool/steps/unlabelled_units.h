#pragma once

#include "multipfa/io/log.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::tool {

/// Whether all files are slides, and none holds several units.
bool are_slides_units(const spectra::Cohort& cohort, const labels::Assignment& assignment);

/// Each core or other piece of tissue of slides, or else each spectrum. With `slides_are_units`, the pieces
/// of a slide are one unit unless they form a grid.
labels::Assignment units_without_labels(const spectra::Cohort& cohort, bool slides_are_units, io::Log& log);

}  // namespace multipfa::tool
