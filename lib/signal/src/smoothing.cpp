#include "multipfa/signal/smoothing.h"

#include <algorithm>

namespace multipfa::signal {

std::vector<double> smoothed(std::span<const double> mz, std::vector<double> intensity,
                             const PeakWidth& width) {
  constexpr std::size_t kMostReach = 64;
  const std::size_t size = mz.size();
  std::vector<std::size_t> reach(size);
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t most = std::min({i, size - 1 - i, kMostReach});
    const double span = width.at(mz[i]) / 2;
    while (reach[i] < most && mz[i + reach[i] + 1] - mz[i - reach[i] - 1] <= span)
      ++reach[i];
  }
  std::vector<double> means(size);
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < size; ++i) {
      double sum = 0;
      for (std::size_t point = i - reach[i]; point <= i + reach[i]; ++point)
        sum += intensity[point];
      means[i] = sum / static_cast<double>(2 * reach[i] + 1);
    }
    intensity.swap(means);
  }
  return intensity;
}

}  // namespace multipfa::signal
