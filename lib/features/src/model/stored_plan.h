#pragma once

#include "multipfa/features/plan.h"

namespace multipfa::features {

/// Reads `options.windows_file`, and refuses options and spectra that do not fit it.
Plan stored_plan(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                 const FeatureOptions& options, io::Log& log);

}  // namespace multipfa::features
