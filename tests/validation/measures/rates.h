#pragma once

#include <cstddef>

#include "methods.h"
#include "runs.h"

namespace multipfa::validation {

/// What the default method has to meet at alpha 0.1.
inline constexpr double kHighestFdr = 0.13;
inline constexpr double kHighestMeanFdr = 0.10;
/// Of the 95% bound: over all settings, and in each, where 400 draws have a standard error of 0.011.
inline constexpr double kLowestMeanCoverage = 0.95;
inline constexpr double kLowestCoverage = 0.93;
/// For the discoveries of `robust` that hold under median_ratio.
inline constexpr double kHighestFdrAmongHolding = 0.15;

struct Rates {
  /// At alpha 0.1.
  Estimate fdr;
  Estimate power;
  /// At alpha 0.05.
  Estimate fdr_at_half = {};
};

Rates measure_rates(std::size_t runs, const TrialSource& source,
                    const stats::TestOptions& options = default_options());

/// The share of runs whose true FDP is at most the bound. A run with no discovery is covered.
Estimate measure_bound_coverage(std::size_t runs, const TrialSource& source);

/// Over the runs with a discovery.
struct BoundSize {
  Estimate fdp;
  Estimate bound;
  Estimate seed_change;
};

BoundSize measure_bound_size(std::size_t runs, const TrialSource& source, const stats::TestOptions& options);

/// The share of the intervals that hold the true fold change, of the features that differ if any do.
Estimate measure_interval_coverage(std::size_t runs, const TrialSource& source);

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
