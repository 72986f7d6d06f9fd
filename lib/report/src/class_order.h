#pragma once

#include <vector>

#include "multipfa/analysis/analysis.h"

/// The order in which a reader expects things. Tables keep the order of the analysis.
namespace multipfa::report {

/// Indices into the class names.
std::vector<std::size_t> class_order(const analysis::Analysis& analysis);

/// Indices into the comparisons: those with the baseline first, each by the order of its classes.
std::vector<std::size_t> comparison_order(const analysis::Analysis& analysis);

}  // namespace multipfa::report
