#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace multipfa::stats {

/// Interpolates between the two nearest values, and reorders them all. There must be at least one.
inline double quantile(std::span<double> values, double share) {
  const double position = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::nth_element(values.begin(), below, values.end());
  const double fraction = position - std::floor(position);
  return fraction > 0 ? std::lerp(*below, *std::min_element(below + 1, values.end()), fraction) : *below;
}

}  // namespace multipfa::stats
