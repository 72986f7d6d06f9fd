#pragma once

#include "fit/inspect/mass_range.h"
#include "fit/inspect/spectrum_traits.h"

namespace multipfa::features {

/// How spectra are checked and moved, and what they look like after that.
struct CohortAlignment {
  /// Its recipe has the landmarks, the checks and the range as moved.
  CohortSample sample;
  SpectrumTraits traits;
};

CohortAlignment choose_alignment(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                                 const FeatureOptions& options, const MassRange& range,
                                 const CohortSample& sample, SpectrumTraits traits, io::Log& log);

}  // namespace multipfa::features
