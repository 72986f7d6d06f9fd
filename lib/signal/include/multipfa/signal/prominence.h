#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "multipfa/spectra/spectrum.h"

namespace multipfa::signal {

struct Peak {
  double mz = 0;
  /// Above the higher of the two valleys that part it from taller peaks.
  double height = 0;
  /// The full width at half that height; 0 for a centroid.
  double width = 0;
  /// The standard deviation of the noise around it; 0 where there is none.
  double noise = 0;
};

/// The height, in standard deviations, that noise alone hardly reaches from valley to top.
inline constexpr double kClearPeak = 8;

std::vector<double> as_doubles(const spectra::Intensities& intensity);

/// The profile peaks that are at least `least_ratio` times as high as the noise, in rising m/z. It needs to
/// know neither their width nor the baseline. Noise is judged between points that are `noise_lag` apart.
std::vector<Peak> prominent_peaks(std::span<const double> mz, std::span<const double> intensity,
                                  double least_ratio, std::size_t noise_lag = 1);

/// The clear peaks of a profile spectrum, or the centroids above 0, in rising m/z.
std::vector<Peak> clear_peaks(const spectra::Spectrum& spectrum);

/// The `most` highest peaks, in rising m/z.
std::vector<Peak> tallest_peaks(std::vector<Peak> peaks, std::size_t most);

}  // namespace multipfa::signal
