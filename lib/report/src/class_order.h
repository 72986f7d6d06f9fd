#pragma once

#include <string>
#include <vector>

#include "multipfa/analysis/analysis.h"

/// The order in which a reader expects things. Tables keep the order of the analysis.
namespace multipfa::report {

/// Indices into `names`. Numbers and doses go by their value, so 3.33 precedes 10, and 500 nM precedes 1 uM.
std::vector<std::size_t> class_order(const std::vector<std::string>& names);

/// Indices into the comparisons: those with the baseline first, each by the order of its classes.
std::vector<std::size_t> comparison_order(const analysis::Analysis& analysis);

}  // namespace multipfa::report
