#include "multipfa/signal/openms_picker.h"

#if __has_include(<OpenMS/PROCESSING/CENTROIDING/PeakPickerHiRes.h>)
#include <OpenMS/PROCESSING/CENTROIDING/PeakPickerHiRes.h>
#else
#include <OpenMS/TRANSFORMATIONS/RAW2PEAK/PeakPickerHiRes.h>
#endif

#include <algorithm>
#include <cmath>

#include "multipfa/io/quantile.h"
#include "multipfa/signal/baseline.h"
#include "multipfa/signal/prominence.h"
#include "multipfa/signal/smoothing.h"
#include "runs.h"

namespace multipfa::signal {
namespace {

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
    const double lower = io::quantile_of(stretch, 0.1);
    const double upper = io::quantile_of(stretch, 0.4);
    const double noise = (upper - lower) / 1.03;
    std::fill(thresholds.begin() + begin, thresholds.begin() + end, upper + (0.25 + signal_to_noise) * noise);
    begin = end;
  }
  return thresholds;
}

}  // namespace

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

}  // namespace multipfa::signal
