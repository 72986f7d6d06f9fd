#pragma once

#include <vector>

#include "multipfa/stats/factors.h"
#include "numerics/distributions.h"

namespace multipfa::stats {

/// V: how many |Z| are expected above `cut` with no effect at all, given the factors.
double expected_false(const FactorFit& fit, double cut);

/// The same at many rising, finite cuts, from far fewer evaluations: within about a millionth, or if
/// rough a thousandth.
std::vector<double> expected_false(const FactorFit& fit, const std::vector<double>& cuts,
                                   Precision precision = Precision::Fine);

}  // namespace multipfa::stats
