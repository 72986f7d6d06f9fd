#pragma once

#include <Eigen/Core>
#include <algorithm>

#include "multipfa/io/parallel.h"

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
  io::for_each_index((count + chunk - 1) / chunk,
                     [&](Index range) { body(range * chunk, std::min(count, (range + 1) * chunk)); });
}

/// Enough features to outweigh the cost of handing them to a thread.
inline constexpr Index kFeaturesPerTask = 128;

}  // namespace multipfa::stats
