#pragma once

#include <memory>

#include "factors/decision.h"
#include "numerics/parallel.h"

namespace multipfa::stats {

/// Fewer have no 95% point.
inline constexpr Index kFewestShufflesForBound = 20;

/// A 95% upper bound on the share of false discoveries in a list, gathered from shuffles.
class FdpBound {
 public:
  virtual ~FdpBound() = default;
  /// Takes each shuffle once, from any thread.
  virtual void add(Index shuffle, const Decision& shuffled) = 0;
  /// Needs kFewestShufflesForBound.
  virtual double value() const = 0;
};

/// From the |Z| alone, by levels that hold at all ranks at once (after Meinshausen 2006). It is wide.
std::unique_ptr<FdpBound> bound_by_envelope(const Decision& real, Index features, Index shuffles);

/// From how far each shuffle outruns its own estimate of V. It is rounded up to a multiple of 5%.
std::unique_ptr<FdpBound> bound_given_factors(const Decision& real, const TestOptions& options,
                                              Index shuffles);

}  // namespace multipfa::stats
