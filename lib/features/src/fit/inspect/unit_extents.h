#pragma once

#include <vector>

#include "multipfa/labels/assignment.h"
#include "multipfa/signal/spans.h"
#include "multipfa/spectra/spectrum_file.h"

namespace multipfa::features {

/// What one unit's spectra in one file cover.
struct UnitExtent {
  const spectra::FileIndex* file = nullptr;
  /// The outermost points.
  signal::Interval points;
  /// What most of them measured. An end is 0 or infinite where nothing shows that the measurement ended.
  signal::Interval measured;
};

std::vector<UnitExtent> unit_extents(const spectra::Cohort& cohort, const labels::Assignment& assignment);

}  // namespace multipfa::features
