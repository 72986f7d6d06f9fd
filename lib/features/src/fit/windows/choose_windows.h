#pragma once

#include <vector>

#include "fit/inspect/mass_range.h"
#include "fit/inspect/spectrum_traits.h"
#include "fit/windows/grids.h"

namespace multipfa::features {

/// The windows, and what else the cohort's peaks decide. See Plan and Steps.
struct WindowChoice {
  signal::Interval range;
  PeakWidth peak_width;
  Width width = {};
  std::vector<Window> windows = {};
  MassShift peptide_shift = {};
  std::vector<signal::Interval> quiet = {};
};

/// For the mode of the sample's recipe.
WindowChoice choose_windows(const CohortSample& sample, const SpectrumTraits& traits, const MassRange& range,
                            const FeatureOptions& options, io::Log& log);

}  // namespace multipfa::features
