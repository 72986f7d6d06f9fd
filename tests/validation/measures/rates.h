#pragma once

#include <cstddef>

#include "methods.h"
#include "runs.h"

namespace multipfa::validation {

/// What the default method has to meet at alpha 0.1.
inline constexpr double kHighestFdr = 0.12;
inline constexpr double kLowestCoverage = 0.93;
inline constexpr double kHighestFdrAmongHolding = 0.15;

struct Rates {
  Estimate fdr;
  Estimate power;
};

Rates measure_rates(std::size_t runs, const TrialSource& source, const Procedure& procedure);

struct Coverage {
  /// The share of runs whose true FDP is at most the bound. A run with no false discovery is covered.
  Estimate covered;
  /// Over the runs with a false discovery.
  Estimate bound;
  Estimate fdp;
};

Coverage measure_coverage(std::size_t runs, const TrialSource& source);

struct ShuffleAlarms {
  /// The share of shuffles that gave any discovery, and the share of runs that warned.
  Estimate with_discoveries;
  Estimate warned;
};

ShuffleAlarms measure_shuffle_alarms(std::size_t runs, const TrialSource& source, stats::TestOptions options);

struct NormalizationFigures {
  Estimate discoveries;
  Estimate fdr;
  /// The same for the discoveries that hold under median_ratio.
  Estimate holding;
  Estimate holding_fdr;
  Estimate holding_power;
  /// The share that warned, of the runs in which most discoveries were false.
  Estimate warned;
};

NormalizationFigures measure_normalization_check(std::size_t runs, const TrialSource& source);

}  // namespace multipfa::validation
