#include "picking.h"

#if __has_include(<OpenMS/PROCESSING/CENTROIDING/PeakPickerHiRes.h>)
#include <OpenMS/PROCESSING/BASELINE/MorphologicalFilter.h>
#include <OpenMS/PROCESSING/CENTROIDING/PeakPickerHiRes.h>
#else
#include <OpenMS/FILTERING/BASELINE/MorphologicalFilter.h>
#include <OpenMS/TRANSFORMATIONS/RAW2PEAK/PeakPickerHiRes.h>
#endif

#include <algorithm>
#include <cmath>
#include <mutex>

#include "peaks.h"
#include "quantile.h"
#include "smoothing.h"

namespace multipfa::features {
namespace {

/// Cuts an axis into runs of about `widths` peak widths and at least `least` points, and returns their ends.
std::vector<std::size_t> run_ends(std::span<const double> mz, const PeakWidth& width, double widths,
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

constexpr int kOpeningRuns = 11;

struct Opening : OpenMS::MorphologicalFilter {
  Opening() {
    OpenMS::Param parameters = getParameters();
    parameters.setValue("method", "opening");
    parameters.setValue("struc_elem_unit", "DataPoints");
    parameters.setValue("struc_elem_length", double{kOpeningRuns});
    setParameters(parameters);
  }
};

std::vector<double> opened(std::vector<double> values) {
  if (values.size() <= kOpeningRuns) {
    std::ranges::fill(values, std::ranges::min(values));
    return values;
  }
  // OpenMS's filter works in static buffers, so only one thread may use it at a time.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  static Opening filter;
  std::vector<double> result(values.size());
  filter.filterRange(values.begin(), values.end(), result.begin());
  return result;
}

/// The height that a peak has to pass at each point. Level and noise come from low quantiles of each stretch,
/// which peaks hardly reach.
std::vector<double> peak_thresholds(std::span<const double> mz, const std::vector<double>& intensity,
                                    const PeakWidth& width, double signal_to_noise) {
  std::vector<double> thresholds(mz.size());
  std::ptrdiff_t begin = 0;
  for (const std::size_t run_end : run_ends(mz, width, 60, 200)) {
    const auto end = static_cast<std::ptrdiff_t>(run_end);
    std::vector<double> stretch(intensity.begin() + begin, intensity.begin() + end);
    // Normal noise has these quantiles at 1.28 and 0.25 standard deviations below its mean.
    const double lower = quantile_of(stretch, 0.1);
    const double upper = quantile_of(stretch, 0.4);
    const double noise = (upper - lower) / 1.03;
    std::fill(thresholds.begin() + begin, thresholds.begin() + end, upper + (0.25 + signal_to_noise) * noise);
    begin = end;
  }
  return thresholds;
}

}  // namespace

void remove_baseline(std::span<const double> mz, std::span<double> intensity, const PeakWidth& width) {
  if (mz.empty())
    return;
  // The filter needs even steps, and gets them from the lowest point of each run of two peak widths.
  std::vector<double> centres;
  std::vector<double> floors;
  std::size_t begin = 0;
  for (const std::size_t end : run_ends(mz, width, 2, 4)) {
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

std::vector<double> pick_peaks(const spectra::Spectrum& spectrum, const PeakWidth& width,
                               double signal_to_noise) {
  const std::span<const double> mz = spectrum.mz;
  std::vector<double> intensity = smoothed(mz, as_doubles(spectrum.intensity), width);
  remove_baseline(mz, intensity, width);
  const double top = intensity.empty() ? 0 : std::ranges::max(intensity);
  if (!std::isnormal(top))
    return {};
  const std::vector<double> thresholds = peak_thresholds(mz, intensity, width, signal_to_noise);

  // The picker fits a spline to every local maximum, so it only gets to see those above the noise.
  const auto stands_out = [&](std::size_t i) {
    return i < mz.size() && intensity[i] > std::max(thresholds[i], 1e-6 * top);
  };
  OpenMS::MSSpectrum profile;
  for (std::size_t i = 0; i < mz.size(); ++i) {
    const bool kept = stands_out(i - 1) || stands_out(i) || stands_out(i + 1);
    if (profile.empty() || mz[i] > profile.back().getMZ())
      profile.push_back({mz[i], kept ? static_cast<float>(intensity[i] / top * 1e6 + 1e-3) : 0.0F});
  }
  OpenMS::PeakPickerHiRes picker;
  OpenMS::Param parameters = picker.getParameters();
  parameters.setValue("signal_to_noise", 0.0);
  picker.setParameters(parameters);
  OpenMS::MSSpectrum picked;
  picker.pick(profile, picked);

  // Noise splits the top of a broad peak; of picks closer than half a peak width, the tallest stands for all.
  std::vector<double> peaks;
  float last_height = 0;
  for (const OpenMS::Peak1D& peak : picked) {
    if (peaks.empty() || peak.getMZ() - peaks.back() > width.at(peak.getMZ()) / 2)
      peaks.push_back(peak.getMZ());
    else if (peak.getIntensity() > last_height)
      peaks.back() = peak.getMZ();
    else
      continue;
    last_height = peak.getIntensity();
  }
  return peaks;
}

}  // namespace multipfa::features
