#pragma once

#include "multipfa/features/plan.h"
#include "multipfa/labels/assignment.h"
#include "multipfa/signal/spans.h"

namespace multipfa::features {

/// Ends that differ by less than this share of the range come from calibration, not from other settings.
inline constexpr double kRangeSlack = 0.005;

/// Peak lists, and profiles without their zeros, do not show where the measurement ended.
inline bool ends_at_peaks(const spectra::FileIndex& index) {
  return index.type == spectra::SpectrumType::Centroid || index.has_gaps || index.is_sparse;
}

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

/// Refuses a file that windows from another run reach beyond, since its missing part would count as 0.
void require_coverage(const spectra::Cohort& cohort, const labels::Assignment& assignment, const Plan& plan);

}  // namespace multipfa::features
