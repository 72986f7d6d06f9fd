#pragma once

#include <vector>

#include "fit/peaks/cohort_peaks.h"

namespace multipfa::features {

/// In Da: from this width on, a tenth of a peak's height is left between it and its next isotope.
inline constexpr double kTouchingIsotopes = 0.48;

/// The peaks of a digest. Touching isotopes pass for one hump, whose middle is no molecule's m/z, so there
/// the tops of the mean spectrum take a peak's place.
std::vector<Crowd> with_isotopes_parted(const CohortPeaks& cohort, const PeakWidth& width);

}  // namespace multipfa::features
