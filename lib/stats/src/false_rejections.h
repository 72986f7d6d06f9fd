#pragma once

#include <vector>

#include "multipfa/stats/factors.h"

namespace multipfa::stats {

/// V: how many |Z| are expected above `cut` with no effect at all, given the factors.
double expected_false(const FactorFit& fit, double cut);

/// The same at many rising, finite cuts, within about a millionth, from far fewer evaluations.
std::vector<double> expected_false(const FactorFit& fit, const std::vector<double>& cuts);

}  // namespace multipfa::stats
