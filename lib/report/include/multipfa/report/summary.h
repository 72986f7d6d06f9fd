#pragma once

#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// Rises when a key of the summary changes its meaning. New keys do not raise it.
inline constexpr int kSummaryFormatVersion = 1;

/// JSON that says what was read and chosen, and each warning.
void write_summary(std::ostream& out, const MatrixRun& run);

/// The same, with the outcome for each pair of classes.
void write_summary(std::ostream& out, const Run& run);

}  // namespace multipfa::report
