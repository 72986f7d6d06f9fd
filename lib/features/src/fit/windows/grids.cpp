#include "fit/windows/grids.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/error.h"
#include "multipfa/io/limits.h"
#include "multipfa/io/wording.h"
#include "multipfa/signal/masses.h"

namespace multipfa::features {

void require_feature_limit(double windows) {
  if (!(windows <= static_cast<double>(io::limits::kFeatures)))
    throw io::Error(
        io::ErrorKind::IllegalParameter,
        io::concat("this would give ", windows, " features, over the limit of ", io::limits::kFeatures,
                   ". Narrow the range with `mz_min` and `mz_max`, or use `mode` bins with a larger `width` "
                   "or none."));
}

std::vector<Window> peptide_windows(signal::Interval centres, Width width) {
  if (width.at(centres.high) > signal::kPeptideSpacing)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    io::concat("`width` is over 1 Da at m/z ", centres.high,
                               ", so the peptide windows would overlap. Give a smaller width."));
  const double first = std::max(std::ceil(centres.low / signal::kPeptideSpacing), 1.0);
  const double count = std::max(std::floor(centres.high / signal::kPeptideSpacing) - first + 1, 0.0);
  require_feature_limit(count);
  std::vector<Window> windows(static_cast<std::size_t>(count));
  for (std::size_t i = 0; i < windows.size(); ++i) {
    const double mz = signal::kPeptideSpacing * (first + static_cast<double>(i));
    windows[i] = {mz, mz - width.at(mz) / 2, mz + width.at(mz) / 2};
  }
  return windows;
}

std::vector<Window> bin_windows(signal::Interval range, Width width) {
  const bool relative = width.unit == WidthUnit::Ppm;
  if (relative && range.low <= 0)
    throw io::Error(io::ErrorKind::IllegalParameter,
                    "bins in ppm cannot start at m/z 0. Set `mz_min`, or give the width in Da.");
  if (range.low == range.high)
    return {{range.low, range.low - width.at(range.low) / 2, range.low + width.at(range.low) / 2}};
  const double step = relative ? std::log1p(width.value * 1e-6) : width.value;
  const double length = relative ? std::log(range.high / range.low) : range.high - range.low;
  const double count = std::max(std::round(length / step), 1.0);
  require_feature_limit(count);
  std::vector<Window> windows(static_cast<std::size_t>(count));
  double low = range.low;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    const double offset = step * static_cast<double>(i + 1);
    const double regular = relative ? range.low * std::exp(offset) : range.low + offset;
    const double high = i + 1 == windows.size() ? range.high : regular;
    windows[i] = {(low + high) / 2, low, high};
    low = high;
  }
  return windows;
}

std::vector<Window> native_windows(std::span<const double> axis, spectra::SpectrumType type,
                                   signal::Interval range) {
  // A centroid does not stand for the whole gap to its neighbours.
  constexpr double kCentroidReach = 50e-6;
  std::vector<double> points(axis.begin(), axis.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  std::vector<Window> windows;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double mz = points[i];
    if (mz < range.low || mz > range.high)
      continue;
    double reach = kCentroidReach * std::max(mz, 1.0);
    if (type == spectra::SpectrumType::Profile)
      reach =
          std::max({reach, i > 0 ? mz - points[i - 1] : 0, i + 1 < points.size() ? points[i + 1] - mz : 0});
    const double low = i > 0 ? std::max(mz - reach, (points[i - 1] + mz) / 2) : mz - reach / 2;
    const double high =
        i + 1 < points.size() ? std::min(mz + reach, (mz + points[i + 1]) / 2) : mz + reach / 2;
    windows.push_back({mz, std::max(low, 0.0), high});
  }
  require_feature_limit(static_cast<double>(windows.size()));
  return windows;
}

void part_neighbours(std::vector<Window>& windows) {
  for (std::size_t i = 1; i < windows.size(); ++i) {
    Window& left = windows[i - 1];
    Window& right = windows[i];
    if (left.high > right.low)
      left.high = right.low = std::clamp((left.mz + right.mz) / 2, right.low, left.high);
  }
}

}  // namespace multipfa::features
