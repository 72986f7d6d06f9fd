#include "windows/peak_windows.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <set>

#include "multipfa/signal/openms_picker.h"
#include "windows/grids.h"

namespace multipfa::features {
namespace {

/// The peaks of all sampled spectra on one line, for counting and averaging those near an m/z.
class PeakPool {
 public:
  explicit PeakPool(std::vector<double> mz) : mz_(std::move(mz)), sums_(mz_.size() + 1) {
    std::ranges::sort(mz_);
    std::inclusive_scan(mz_.begin(), mz_.end(), sums_.begin() + 1, std::plus(), 0.0L);
  }

  struct Crowd {
    std::size_t count = 0;
    double mean = 0;
  };

  Crowd around(double mz, double distance) const {
    const auto begin = std::ranges::lower_bound(mz_, mz - distance) - mz_.begin();
    const auto end = std::ranges::upper_bound(mz_, mz + distance) - mz_.begin();
    if (begin >= end)
      return {0, mz};
    return {static_cast<std::size_t>(end - begin),
            static_cast<double>((sums_[end] - sums_[begin]) / (end - begin))};
  }

  const std::vector<double>& mz() const { return mz_; }

 private:
  std::vector<double> mz_;
  std::vector<long double> sums_;
};

/// Takes the densest places first, moves each to the mean of its peaks, and keeps those that stand apart.
/// A window reaches 4 standard deviations of the scatter, so centres stay 3 apart.
std::set<double> crowd_centres(const PeakPool& pool, const Reach& reach, std::size_t least_peaks) {
  std::vector<PeakPool::Crowd> seeds;
  for (const double mz : pool.mz()) {
    const PeakPool::Crowd crowd = pool.around(mz, 0.3 * reach(mz));
    if (2 * crowd.count >= least_peaks)
      seeds.push_back(crowd);
  }
  std::ranges::stable_sort(seeds, std::greater(), &PeakPool::Crowd::count);
  std::set<double> centres;
  const auto stands_apart = [&](double mz, double distance) {
    const auto next = centres.lower_bound(mz - distance);
    return next == centres.end() || *next > mz + distance;
  };
  for (PeakPool::Crowd crowd : seeds) {
    const double half = reach(crowd.mean);
    if (!stands_apart(crowd.mean, 0.75 * half))
      continue;
    for (int step = 0; step < 4; ++step)
      crowd = pool.around(crowd.mean, 0.5 * half);
    if (crowd.count >= least_peaks && stands_apart(crowd.mean, 0.75 * half))
      centres.insert(crowd.mean);
  }
  return centres;
}

}  // namespace

std::vector<Window> shared_peak_windows(const CohortSample& sample, const PeakWidth& peak_width,
                                        double signal_to_noise, const Reach& reach, signal::Interval range) {
  constexpr std::size_t kSpectra = 256;
  constexpr std::size_t kPooledPeaks = 4'000'000;
  std::vector<std::vector<double>> picked(sample.slots(kSpectra));
  std::atomic<std::size_t> spectra = 0;
  sample.visit(kSpectra, [&](std::size_t slot, const spectra::Spectrum& spectrum) {
    ++spectra;
    if (spectrum.type == spectra::SpectrumType::Profile) {
      picked[slot] = signal::pick_peaks(spectrum, peak_width, signal_to_noise);
      return;
    }
    for (const signal::Peak& peak :
         signal::tallest_peaks(signal::clear_peaks(spectrum), kPooledPeaks / picked.size()))
      picked[slot].push_back(peak.mz);
  });
  std::vector<double> pooled;
  for (const auto& peaks : picked)
    pooled.insert(pooled.end(), peaks.begin(), peaks.end());
  // One spectrum in 20, and more than one where there are enough to tell.
  const std::size_t least_peaks = std::max<std::size_t>((spectra + 19) / 20, spectra >= 4 ? 2 : 1);
  std::vector<Window> windows;
  for (const double mz : crowd_centres(PeakPool(std::move(pooled)), reach, least_peaks))
    windows.push_back({mz, std::max(mz - reach(mz), 0.0), mz + reach(mz)});
  part_neighbours(windows);
  // The mean of peaks at the very end of the range may round to just outside it.
  std::erase_if(windows, [&](const Window& window) {
    return window.mz < range.low * (1 - 1e-12) || window.mz > range.high * (1 + 1e-12);
  });
  require_feature_limit(static_cast<double>(windows.size()));
  return windows;
}

}  // namespace multipfa::features
