#pragma once

#include <vector>

#include "fit/inspect/spectrum_traits.h"
#include "fit/peaks/crowds.h"

namespace multipfa::features {

/// What the sampled spectra have, after the steps of their recipe.
struct CohortPeaks {
  /// In rising m/z.
  std::vector<Crowd> peaks;
  /// The mean profile; empty for centroids, and for peaks too narrow for a common axis.
  std::vector<double> mz;
  std::vector<double> mean;
};

/// Where peaks are sought, and how wide they are.
struct PeakSearch {
  signal::Interval range;
  PeakWidth peak_width;
};

/// A peak of profiles counts when it has twice `signal_to_noise` in the means of two tiles, or that ratio and
/// a summit of its own in the mean of all, or when it recurs beyond chance, either clearly in single spectra
/// or faintly in the tiles' means. One of centroids counts when it recurs beyond chance.
CohortPeaks find_cohort_peaks(const CohortSample& sample, const SpectrumTraits& traits,
                              const PeakSearch& search, const Reach& reach, double signal_to_noise);

}  // namespace multipfa::features
