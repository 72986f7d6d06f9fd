#pragma once

#include <cstddef>

#include "rates.h"

namespace multipfa::validation {

/// A logarithm needs a rule for values up to 0, and limma's power on sparse matrices depends on it.
struct LimmaRates {
  /// They become half of the feature's smallest value above 0.
  Rates floored;
  /// They count as missing, so that a feature which one class lacks gets no test.
  Rates dropped;
};

/// Runs limma.R on the trials that measure_rates gets. Needs Rscript and limma. For independent units.
LimmaRates measure_limma(std::size_t runs, const TrialSource& source);

}  // namespace multipfa::validation
