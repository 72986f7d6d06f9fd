#include "fit/windows/peak_windows.h"

#include <algorithm>
#include <cmath>

#include "fit/windows/grids.h"

namespace multipfa::features {
namespace {

/// How far from a peak its flank falls to a fiftieth of a neighbour's height, for the bell of that width.
double flank_reach(const Crowd& peak, const Crowd& neighbour, double width) {
  // A threefold marker then changes that neighbour by 4% at most.
  constexpr double kLeak = 0.02;
  return width / 2 * std::sqrt(std::max(std::log2(peak.height / (kLeak * neighbour.height)), 0.0));
}

/// A window keeps off its neighbours' flanks, or a marker would make them look like markers too.
void avoid_flanks(std::vector<Window>& windows, const std::vector<Crowd>& peaks,
                  const PeakWidth& peak_width) {
  for (std::size_t i = 1; i < peaks.size(); ++i) {
    const double width = peak_width.at(peaks[i].mz);
    Window& left = windows[i - 1];
    Window& right = windows[i];
    left.high = std::min(left.high, std::max(right.mz - flank_reach(peaks[i], peaks[i - 1], width), left.mz));
    right.low = std::max(right.low, std::min(left.mz + flank_reach(peaks[i - 1], peaks[i], width), right.mz));
  }
}

}  // namespace

std::vector<Window> peak_windows(const std::vector<Crowd>& peaks, const Reach& reach, signal::Interval range,
                                 const PeakWidth& peak_width, bool own_width) {
  std::vector<Window> windows;
  windows.reserve(peaks.size());
  // The errors of centroids have long tails, and a wider window costs them no noise.
  const double widening = own_width && peak_width.at_1000 == 0 ? 2 : 1;
  for (const Crowd& peak : peaks) {
    const double half = widening * reach(peak.mz) + (own_width ? peak.spread : 0);
    windows.push_back({peak.mz, peak.mz - half, peak.mz + half});
  }
  part_neighbours(windows);
  if (own_width && peak_width.at_1000 > 0) {
    const std::vector<Window> whole = windows;
    avoid_flanks(windows, peaks, peak_width);
    // A peak between two near ones keeps its top.
    for (std::size_t i = 0; i < windows.size(); ++i) {
      const double least = peak_width.at(windows[i].mz) / 4;
      windows[i].low = std::max(whole[i].low, std::min(windows[i].low, windows[i].mz - least));
      windows[i].high = std::min(whole[i].high, std::max(windows[i].high, windows[i].mz + least));
    }
  }
  // The mean of peaks at the very end of the range may round to just outside it.
  std::erase_if(windows, [&](const Window& window) {
    return window.mz < range.low * (1 - 1e-12) || window.mz > range.high * (1 + 1e-12);
  });
  for (Window& window : windows) {
    window.low = std::min(std::max(window.low, range.low), window.mz);
    window.high = std::max(std::min(window.high, range.high), window.mz);
  }
  require_feature_limit(static_cast<double>(windows.size()));
  return windows;
}

void name_measured_peaks(std::vector<Window>& windows, const std::vector<Crowd>& peaks,
                         const MassShift& shift) {
  for (Window& window : windows) {
    const double offset = signal::shift_at(shift, window.mz);
    const auto begin = std::ranges::lower_bound(peaks, window.low + offset, {}, &Crowd::mz);
    const auto end = std::ranges::lower_bound(peaks, window.high + offset, {}, &Crowd::mz);
    if (begin < end)
      window.peak = std::round(std::ranges::max_element(begin, end, {}, &Crowd::height)->mz * 1e4) / 1e4;
  }
}

}  // namespace multipfa::features
