#pragma once

#include <span>
#include <vector>

#include "multipfa/signal/peak_width.h"

namespace multipfa::signal {

/// Cuts an axis into runs of about `widths` peak widths and at least `least` points, and returns their ends.
inline std::vector<std::size_t> run_ends(std::span<const double> mz, const PeakWidth& width, double widths,
                                         std::size_t least) {
  std::vector<std::size_t> ends;
  for (std::size_t begin = 0; begin < mz.size(); begin = ends.back()) {
    const double limit = mz[begin] + widths * width.at(mz[begin]);
    std::size_t end = begin + least;
    while (end < mz.size() && mz[end] < limit)
      ++end;
    ends.push_back(end + least > mz.size() ? mz.size() : end);
  }
  return ends;
}

}  // namespace multipfa::signal
