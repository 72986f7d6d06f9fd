#pragma once

#include "multipfa/io/log.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::tool {

/// Each core or other piece of tissue of slides, or else each spectrum.
labels::Assignment units_without_labels(const spectra::Cohort& cohort, io::Log& log);

}  // namespace multipfa::tool
