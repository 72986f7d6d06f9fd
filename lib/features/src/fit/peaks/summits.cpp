#include "fit/peaks/summits.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"
#include "multipfa/signal/baseline.h"

namespace multipfa::features {
namespace {

/// In cells.
constexpr std::size_t kEnvelopeReach = 7;
constexpr std::size_t kSummitReach = 4;
constexpr double kLeastHeight = 0.75;
constexpr double kShareFromNoise = 0.03;

/// The ratio to the noise above which that accounts for few of the peaks.
double least_ratio(const std::vector<signal::Peak>& peaks, std::size_t cells) {
  std::vector<double> ratios;
  ratios.reserve(peaks.size());
  for (const signal::Peak& peak : peaks)
    ratios.push_back(peak.height / peak.noise);
  std::ranges::sort(ratios);
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    // Noise crosses a level this often (Rice 1945).
    const double from_noise = static_cast<double>(cells) / 6 * std::exp(-ratios[i] * ratios[i] / 2);
    if (from_noise <= kShareFromNoise * static_cast<double>(ratios.size() - i))
      return ratios[i];
  }
  return HUGE_VAL;
}

double highest_around(const std::vector<double>& values, std::size_t cell, std::size_t reach) {
  const std::size_t begin = cell - std::min(cell, reach);
  return std::ranges::max(
      std::span(values).subspan(begin, std::min(cell + reach + 1, values.size()) - begin));
}

}  // namespace

std::vector<bool> stand_alone(const std::vector<signal::Peak>& peaks, const std::vector<double>& mz,
                              const std::vector<double>& sum, std::size_t units) {
  if (peaks.empty())
    return {};
  std::vector<double> smooth = sum;
  for (std::size_t i = 1; i + 1 < sum.size(); ++i)
    smooth[i] = (sum[i - 1] + 2 * sum[i] + sum[i + 1]) / 4;
  const std::vector<double> raised = signal::above_envelope(smooth, kEnvelopeReach);
  // Counting noise grows with the root of the baseline, so heights are measured in such roots.
  std::vector<std::size_t> cells;
  std::vector<double> roots;
  std::vector<double> unit_noise;
  for (const signal::Peak& peak : peaks) {
    const std::size_t cell = std::ranges::lower_bound(mz, peak.mz) - mz.begin();
    const double noise = peak.noise * std::sqrt(static_cast<double>(units));
    cells.push_back(cell);
    roots.push_back(std::sqrt(std::max(smooth[cell] - raised[cell], 0.0) + noise));
    unit_noise.push_back(noise / roots.back());
  }
  const double least_height = kLeastHeight * io::quantile_of(unit_noise, 0.25);
  const double ratio = least_ratio(peaks, mz.size());
  std::vector<bool> stands(peaks.size());
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const double height = highest_around(raised, cells[i], 1);
    stands[i] = peaks[i].height / peaks[i].noise >= ratio && height >= least_height * roots[i] &&
                height >= highest_around(raised, cells[i], kSummitReach);
  }
  return stands;
}

}  // namespace multipfa::features
