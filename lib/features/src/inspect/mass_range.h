#pragma once

#include "multipfa/features/plan.h"
#include "multipfa/signal/spans.h"

namespace multipfa::features {

/// The m/z range that all files share, pruned by the options. Refuses an empty one.
signal::Interval pruned_range(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log);

/// Refuses a file that windows from another run reach beyond, since its missing part would count as 0.
void require_coverage(const spectra::Cohort& cohort, const Plan& plan);

}  // namespace multipfa::features
