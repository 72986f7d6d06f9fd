#pragma once

#include "multipfa/stats/factors.h"

namespace multipfa::stats {

/// As fit_factors, with eigenvectors good to about three digits, which is enough for a shuffle.
FactorFit fit_factors_roughly(const TestStatistics& statistics, const PfaOptions& options);

}  // namespace multipfa::stats
