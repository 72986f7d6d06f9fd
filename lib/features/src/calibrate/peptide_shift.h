#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "multipfa/features/extraction.h"
#include "multipfa/signal/prominence.h"
#include "multipfa/signal/spans.h"

namespace multipfa::features {

/// The distance from `mz` to the nearest nominal peptide mass, from -0.5 to 0.5 Da.
double peptide_distance(double mz);

/// The distance around which the peaks gather, bearing in mind that it wraps.
double common_peptide_distance(std::span<const signal::Peak> peaks);

/// How far the clear peaks of a mean spectrum lie from the peptide mass rule, as a smooth curve over `range`.
/// Empty where too few peaks follow the rule.
MassShift peptide_shift(const std::vector<signal::Peak>& peaks, signal::Interval range);

}  // namespace multipfa::features
