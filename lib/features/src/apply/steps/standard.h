#pragma once

#include "multipfa/features/apply.h"

namespace multipfa::features {

inline constexpr Reason kNoStandard{"no_standard", "Without the internal standard", "check `standard_mz`"};

/// The feature that holds the standard. Bins may cut its peak in two, so there it gets a window of its own.
Window standard_window(const Plan& plan, double mz);

/// Refuses a file that did not measure the standard.
void require_standard_in_range(const spectra::FileIndex& index, const ApplyOptions& options);

}  // namespace multipfa::features
