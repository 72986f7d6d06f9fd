#pragma once

#include "inspect/mass_range.h"
#include "inspect/spectrum_traits.h"

namespace multipfa::features {

/// Settles how spectra are checked and moved: the plan's landmarks, its least number of peaks and each file's
/// calibration. The range and the traits then describe the spectra as moved.
void choose_alignment(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                      const FeatureOptions& options, const MassRange& range, CohortSample& sample,
                      SpectrumTraits& traits, Plan& plan, io::Log& log);

}  // namespace multipfa::features
