#include <algorithm>

#include "multipfa/signal/baseline.h"

namespace multipfa::signal {
namespace {

/// About 22 peak widths, as release 1.0.0 had it.
constexpr std::size_t kOpeningRuns = 11;

/// Cuts an axis into runs of about two peak widths and at least four points, and returns their ends.
std::vector<std::size_t> run_ends(std::span<const double> mz, const PeakWidth& width) {
  constexpr std::size_t kLeast = 4;
  std::vector<std::size_t> ends;
  for (std::size_t begin = 0; begin < mz.size(); begin = ends.back()) {
    const double limit = mz[begin] + 2 * width.at(mz[begin]);
    std::size_t end = begin + kLeast;
    while (end < mz.size() && mz[end] < limit)
      ++end;
    ends.push_back(end + kLeast > mz.size() ? mz.size() : end);
  }
  return ends;
}

std::vector<double> opened(std::vector<double> values) {
  if (values.size() <= kOpeningRuns) {
    std::ranges::fill(values, std::ranges::min(values));
    return values;
  }
  const auto around = [](std::span<const double> all, std::size_t i) {
    const std::size_t begin = i - std::min(i, kOpeningRuns / 2);
    return all.subspan(begin, std::min(i + kOpeningRuns / 2 + 1, all.size()) - begin);
  };
  std::vector<double> eroded(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    eroded[i] = std::ranges::min(around(values, i));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = std::ranges::max(around(eroded, i));
  return values;
}

}  // namespace

void remove_baseline(std::span<const double> mz, std::span<double> intensity, const PeakWidth& width) {
  if (mz.empty())
    return;
  // The opening needs even steps, and gets them from the lowest point of each run of two peak widths.
  std::vector<double> centres;
  std::vector<double> floors;
  std::size_t begin = 0;
  for (const std::size_t end : run_ends(mz, width)) {
    centres.push_back((mz[begin] + mz[end - 1]) / 2);
    floors.push_back(std::ranges::min(intensity.subspan(begin, end - begin)));
    begin = end;
  }
  floors = opened(std::move(floors));
  std::size_t next = 0;
  for (std::size_t i = 0; i < mz.size(); ++i) {
    while (next < centres.size() && centres[next] <= mz[i])
      ++next;
    double baseline = floors[next > 0 ? next - 1 : 0];
    if (next > 0 && next < centres.size())
      baseline +=
          (floors[next] - baseline) * (mz[i] - centres[next - 1]) / (centres[next] - centres[next - 1]);
    intensity[i] = std::max(intensity[i] - baseline, 0.0);
  }
}

}  // namespace multipfa::signal
