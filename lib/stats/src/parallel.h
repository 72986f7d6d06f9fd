#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <exception>

namespace multipfa::stats {

using Eigen::Index;

/// Calls body(begin, end) on ranges of `chunk` items. The ranges do not depend on the thread count, and
/// the exception of the first range that fails is rethrown.
template <typename Body>
void parallel_ranges(Index count, Index chunk, Body body) {
  if (count <= chunk) {
    body(Index{0}, count);
    return;
  }
  std::exception_ptr failure;
  Index failed_at = count;
#pragma omp parallel for schedule(dynamic)
  for (Index begin = 0; begin < count; begin += chunk) {
    try {
      body(begin, std::min(count, begin + chunk));
    } catch (...) {
#pragma omp critical(multipfa_stats_failure)
      if (begin < failed_at) {
        failed_at = begin;
        failure = std::current_exception();
      }
    }
  }
  if (failure)
    std::rethrow_exception(failure);
}

/// Enough features to outweigh the cost of handing them to a thread.
inline constexpr Index kFeaturesPerTask = 128;

}  // namespace multipfa::stats
