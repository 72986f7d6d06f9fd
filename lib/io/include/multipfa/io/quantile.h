#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace multipfa::io {

/// Interpolates between the two nearest values, and reorders `values`, which must not be empty.
template <typename Value>
double quantile_of(std::vector<Value>& values, double share) {
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto lower = values.begin() + static_cast<std::ptrdiff_t>(rank);
  std::nth_element(values.begin(), lower, values.end());
  const double part = rank - std::floor(rank);
  return part > 0 ? *lower + part * (*std::min_element(lower + 1, values.end()) - *lower) : *lower;
}

template <typename Value>
double median_of(std::vector<Value>& values) {
  return quantile_of(values, 0.5);
}

}  // namespace multipfa::io
