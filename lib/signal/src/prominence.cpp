#include "multipfa/signal/prominence.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"

namespace multipfa::signal {
namespace {

/// In points. A longer block gives a steadier noise, and a shorter one follows it along m/z.
constexpr std::size_t kNoiseBlock = 512;

/// For each block of points, from the lower quartile of the second differences, which peaks hardly raise.
std::vector<double> block_noise(std::span<const double> intensity, std::size_t lag) {
  // For normal noise: the quartile of |z|, times the square root of 1 + 4 + 1.
  constexpr double kQuartileOfUnitNoise = 0.3186 * 2.4495;
  std::vector<double> noise(std::max<std::size_t>(1, intensity.size() / kNoiseBlock));
  std::vector<double> bends;
  for (std::size_t block = 0; block < noise.size(); ++block) {
    const std::size_t end = block + 1 == noise.size() ? intensity.size() : (block + 1) * kNoiseBlock;
    bends.clear();
    for (std::size_t i = block * kNoiseBlock; i + 2 * lag < end; i += 2)
      bends.push_back(std::abs(intensity[i] / 2 - intensity[i + lag] + intensity[i + 2 * lag] / 2) * 2);
    noise[block] = bends.empty() ? 0 : io::quantile_of(bends, 0.25) / kQuartileOfUnitNoise;
  }
  return noise;
}

struct Summit {
  std::size_t point = 0;
  /// The lowest values on the way to the next taller summit, or to the end, on each side.
  double left_valley = 0;
  double right_valley = 0;
};

/// The local maxima, each with the valleys to its direct neighbours.
std::vector<Summit> local_summits(std::span<const double> intensity) {
  std::vector<Summit> summits;
  double valley = intensity[0];
  for (std::size_t i = 1; i < intensity.size(); ++i) {
    valley = std::min(valley, intensity[i]);
    if (i + 1 < intensity.size() && intensity[i] > intensity[i - 1] && intensity[i] >= intensity[i + 1]) {
      if (!summits.empty())
        summits.back().right_valley = valley;
      summits.push_back({i, valley, 0});
      valley = intensity[i];
    }
  }
  if (!summits.empty())
    summits.back().right_valley = valley;
  return summits;
}

/// Carries each valley past the lower summits beside it. Of two equal summits, the left one is the taller.
void deepen_valleys(std::vector<Summit>& summits, std::span<const double> intensity) {
  std::vector<const Summit*> taller;
  for (Summit& summit : summits) {
    for (; !taller.empty() && intensity[taller.back()->point] < intensity[summit.point]; taller.pop_back())
      summit.left_valley = std::min(summit.left_valley, taller.back()->left_valley);
    taller.push_back(&summit);
  }
  taller.clear();
  for (auto summit = summits.rbegin(); summit != summits.rend(); ++summit) {
    for (; !taller.empty() && intensity[taller.back()->point] <= intensity[summit->point]; taller.pop_back())
      summit->right_valley = std::min(summit->right_valley, taller.back()->right_valley);
    taller.push_back(&*summit);
  }
}

/// The m/z where the signal first falls to `level`, going from `point` in `direction`.
double crossing(std::span<const double> mz, std::span<const double> intensity, std::size_t point,
                std::ptrdiff_t direction, double level) {
  while (intensity[point + direction] > level)
    point += direction;
  const std::size_t outer = point + direction;
  return mz[point] +
         (mz[outer] - mz[point]) * (intensity[point] - level) / (intensity[point] - intensity[outer]);
}

}  // namespace

std::vector<double> as_doubles(const spectra::Intensities& intensity) {
  return std::visit([](auto values) { return std::vector<double>(values.begin(), values.end()); }, intensity);
}

std::vector<Peak> prominent_peaks(std::span<const double> mz, std::span<const double> intensity,
                                  double least_ratio, std::size_t noise_lag) {
  std::vector<Peak> peaks;
  if (intensity.size() < 3)
    return peaks;
  const std::vector<double> noise = block_noise(intensity, noise_lag);
  std::vector<Summit> summits = local_summits(intensity);
  deepen_valleys(summits, intensity);
  for (const Summit& summit : summits) {
    const double top = intensity[summit.point];
    const double valley = std::max(summit.left_valley, summit.right_valley);
    const double deviation = noise[std::min(summit.point / kNoiseBlock, noise.size() - 1)];
    const double level = top / 2 + valley / 2;
    // The second test leaves out ripples of rounding on a flat signal.
    if (!(top - valley > least_ratio * deviation && top - valley > 1e-5 * std::abs(top) && valley < level &&
          level < top))
      continue;
    const double left = crossing(mz, intensity, summit.point, -1, level);
    const double right = crossing(mz, intensity, summit.point, 1, level);
    if (left > 0 && right > left)
      peaks.push_back({(left + right) / 2, top - valley, right - left, deviation});
  }
  std::ranges::stable_sort(peaks, {}, &Peak::mz);
  return peaks;
}

std::vector<Peak> clear_peaks(const spectra::Spectrum& spectrum) {
  const std::vector<double> intensity = as_doubles(spectrum.intensity);
  if (spectrum.type == spectra::SpectrumType::Profile)
    return prominent_peaks(spectrum.mz, intensity, kClearPeak);
  std::vector<Peak> peaks;
  for (std::size_t i = 0; i < intensity.size(); ++i) {
    if (intensity[i] > 0 && spectrum.mz[i] > 0)
      peaks.push_back({spectrum.mz[i], intensity[i], 0, 0});
  }
  return peaks;
}

std::vector<Peak> tallest_peaks(std::vector<Peak> peaks, std::size_t most) {
  if (peaks.size() > most) {
    std::ranges::stable_sort(peaks, std::greater(), &Peak::height);
    peaks.resize(most);
    peaks.shrink_to_fit();
    std::ranges::stable_sort(peaks, {}, &Peak::mz);
  }
  return peaks;
}

}  // namespace multipfa::signal
