#include "fit/inspect/spectrum_traits.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "fit/inspect/mass_errors.h"
#include "multipfa/io/quantile.h"

namespace multipfa::features {
namespace {

/// Fits the power through the median widths of the lightest and the heaviest third of the tall peaks.
PeakWidth fit_peak_width(const std::vector<std::vector<signal::Peak>>& peak_lists) {
  std::vector<signal::Peak> peaks;
  for (const auto& list : peak_lists) {
    for (const signal::Peak& peak : signal::tallest_peaks(list, 40)) {
      if (peak.width > 0)
        peaks.push_back(peak);
    }
  }
  if (peaks.empty())
    return {};
  std::ranges::stable_sort(peaks, {}, &signal::Peak::mz);
  const auto middle = [](std::span<const signal::Peak> part, const auto& value_of) {
    std::vector<double> values(part.size());
    std::ranges::transform(part, values.begin(), value_of);
    return io::median_of(values);
  };
  const std::size_t third = (peaks.size() + 2) / 3;
  const auto light = std::span(peaks).first(third);
  const auto heavy = std::span(peaks).last(third);
  const double mass_ratio = middle(heavy, &signal::Peak::mz) / middle(light, &signal::Peak::mz);
  PeakWidth shape{1, 1};
  if (mass_ratio > 1.3) {
    const double width_ratio = middle(heavy, &signal::Peak::width) / middle(light, &signal::Peak::width);
    shape.exponent = std::clamp(std::log(width_ratio) / std::log(mass_ratio), 0.0, 2.0);
  }
  return {middle(peaks, [&](const signal::Peak& peak) { return peak.width / shape.at(peak.mz); }),
          shape.exponent};
}

/// Compares the power with the tallest peaks of each stretch of m/z that most spectra have peaks in.
void add_excess(PeakWidth& width, const PeakLists& peak_lists) {
  // The ratio of a stretch's ends. Shorter stretches would often lack a tall peak.
  constexpr double kStretch = 1.3;
  // Windows still hold a peak that is less than this many times too wide.
  constexpr double kNoticeable = 1.5;
  std::map<int, std::vector<signal::Peak>> tallest;
  for (const auto& peaks : peak_lists) {
    std::map<int, signal::Peak> own;
    for (const signal::Peak& peak : peaks) {
      signal::Peak& best = own[static_cast<int>(std::log(std::max(peak.mz, 1.0)) / std::log(kStretch))];
      best = peak.height > best.height ? peak : best;
    }
    for (const auto& [stretch, peak] : own)
      tallest[stretch].push_back(peak);
  }
  std::vector<double> places;
  std::vector<double> excess;
  for (const auto& [stretch, peaks] : tallest) {
    if (2 * peaks.size() < peak_lists.size())
      continue;
    std::vector<double> values(peaks.size());
    std::ranges::transform(peaks, values.begin(), &signal::Peak::mz);
    places.push_back(io::median_of(values));
    std::ranges::transform(peaks, values.begin(),
                           [&](const signal::Peak& peak) { return peak.width / width.at(peak.mz); });
    excess.push_back(io::median_of(values));
  }
  // One hump is no trend: the excess must rise to the end, over two stretches at least.
  for (std::size_t i = excess.size(); i > 1; --i)
    excess[i - 2] = std::min(excess[i - 2], excess[i - 1]);
  if (excess.size() > 2 && excess[excess.size() - 2] > kNoticeable) {
    width.excess_mz = std::move(places);
    width.excess = std::move(excess);
  }
}

}  // namespace

double SpectrumTraits::reach(double mz) const {
  // 1 ppm, for files that repeat the very same m/z values.
  constexpr double kLeastScatter = 1e-6;
  if (std::ranges::all_of(peaks, &std::vector<signal::Peak>::empty))
    return 0;
  return std::max(peak_width.at(mz), 4 * std::max({scatter, errors.at(mz), kLeastScatter}) * mz);
}

SpectrumTraits inspect_spectra(const CohortSample& sample) {
  // These bound the time of a first look, which needs only medians.
  constexpr std::size_t kSpectra = 32;
  constexpr std::size_t kPeaksPerSpectrum = 400;
  SpectrumTraits traits;
  traits.peaks.resize(sample.usual_slots(kSpectra));
  traits.files.resize(traits.peaks.size());
  std::vector<std::pair<std::size_t, signal::AxisSteps>> steps(traits.peaks.size());
  std::mutex mutex;
  std::size_t seen = 0;
  std::size_t centroids = 0;
  sample.visit(traits.peaks.size(), [&](std::size_t slot, const PreparedSpectrum& prepared) {
    const spectra::Spectrum& spectrum = prepared.spectrum;
    traits.files[slot] = prepared.file;
    if (spectrum.type == spectra::SpectrumType::Profile)
      steps[slot] = {spectrum.mz.size(), signal::axis_steps(spectrum.mz)};
    const std::vector<signal::Peak> peaks = signal::clear_peaks(spectrum);
    traits.peaks[slot] = signal::tallest_peaks(peaks, kPeaksPerSpectrum);
    const std::scoped_lock lock(mutex);
    traits.most_peaks = std::max(traits.most_peaks, peaks.size());
    centroids += spectrum.type == spectra::SpectrumType::Centroid;
    if (seen++ == 0)
      traits.shared_axis.assign(spectrum.mz.begin(), spectrum.mz.end());
    else if (!std::ranges::equal(spectrum.mz, traits.shared_axis))
      traits.shared_axis.clear();
  });
  for (std::size_t slot = 0; slot < traits.peaks.size(); ++slot) {
    if (traits.peaks[slot].empty())
      traits.files[slot] = nullptr;
  }
  std::erase(traits.files, nullptr);
  if (!steps.empty())
    std::tie(traits.most_points, traits.axis_steps) =
        *std::ranges::max_element(steps, {}, [](const auto& axis) { return axis.first; });
  std::erase_if(traits.peaks, [](const auto& peaks) { return peaks.empty(); });
  traits.type = 2 * centroids > seen ? spectra::SpectrumType::Centroid : spectra::SpectrumType::Profile;
  traits.mixed_types = centroids > 0 && centroids < seen;
  // The sample may miss a file.
  const std::vector<const spectra::FileIndex*> files = sample.files();
  for (const spectra::FileIndex* file : files) {
    traits.mixed_types |= file->type != files.front()->type;
    if (std::abs(file->mz_max - files.front()->mz_max) > 1e-6 * file->mz_max)
      traits.shared_axis.clear();
  }
  traits.peak_width = fit_peak_width(traits.peaks);
  if (traits.peak_width.at_1000 > 0)
    add_excess(traits.peak_width, traits.peaks);
  traits.scatter = mass_scatter(traits.peaks);
  return traits;
}

}  // namespace multipfa::features
