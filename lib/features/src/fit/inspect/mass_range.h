#pragma once

#include "multipfa/features/plan.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/signal/spans.h"
#include "range_ends.h"

namespace multipfa::features {

struct MassRange : signal::Interval {
  /// Whether a measurement ends there, rather than the outermost peak or what the options ask for.
  bool low_is_edge = false;
  bool high_is_edge = false;
  /// The range that no measurement's end and no option forbids.
  signal::Interval allowed;
};

/// The m/z range that all units share, pruned by the options. Refuses an empty one.
MassRange pruned_range(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                       const FeatureOptions& options, io::Log& log);

}  // namespace multipfa::features
