#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "multipfa/simulate/trials.h"

namespace multipfa::validation {

using Sample = std::vector<double>;
using TrialSource = std::function<simulate::Trial(simulate::Random&)>;

/// 1, unless $MULTIPFA_SEED gives another.
std::uint64_t seed_of_runs();
/// The seed of one run, which no other run has under any $MULTIPFA_SEED.
std::uint64_t seed_of_run(std::size_t run);

/// The trial of one run of repeat().
simulate::Trial trial_of(const TrialSource& source, std::size_t run);

/// Measures many trials in parallel, and returns one sample for each of the figures that `measure` gives.
/// NaN figures are left out. Run i has the same random numbers in every call, whatever the thread count.
std::vector<Sample> repeat(std::size_t runs, const TrialSource& source,
                           const std::function<std::vector<double>(const simulate::Trial&)>& measure);

/// A figure with its Monte Carlo standard error.
struct Estimate {
  double value = 0;
  double error = 0;
};

/// All are NaN for an empty sample.
Estimate mean_of(const Sample& sample);
Estimate median_of(const Sample& sample);
Estimate spread_of(const Sample& sample);

}  // namespace multipfa::validation
