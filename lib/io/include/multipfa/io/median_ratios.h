#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "multipfa/io/parallel.h"
#include "multipfa/io/quantile.h"

namespace multipfa::io {

/// For each of `count` units, the median of its `ratio(unit, k)` for k below `length`: the scale of Anders
/// and Huber (2010). A ratio that is NaN is passed over, and a unit with under `fewest` others gets
/// `otherwise`.
template <typename Ratio>
std::vector<double> median_ratios(std::ptrdiff_t count, std::ptrdiff_t length, std::size_t fewest,
                                  double otherwise, const Ratio& ratio) {
  std::vector<double> medians(static_cast<std::size_t>(count));
  for_each_index(count, [&](std::ptrdiff_t unit) {
    std::vector<double> ratios;
    ratios.reserve(static_cast<std::size_t>(length));
    for (std::ptrdiff_t k = 0; k < length; ++k) {
      if (const double value = ratio(unit, k); !std::isnan(value))
        ratios.push_back(value);
    }
    medians[static_cast<std::size_t>(unit)] = ratios.size() < fewest ? otherwise : median_of(ratios);
  });
  return medians;
}

}  // namespace multipfa::io
