#pragma once

#include <cstddef>
#include <vector>

#include "fit/inspect/mass_errors.h"
#include "fit/sample/cohort_sample.h"
#include "multipfa/signal/prominence.h"

namespace multipfa::features {

/// What a first look at the spectra shows.
struct SpectrumTraits {
  /// The type of most spectra.
  spectra::SpectrumType type = spectra::SpectrumType::Profile;
  bool mixed_types = false;
  /// The m/z values that all spectra have; empty where they differ.
  std::vector<double> shared_axis;
  /// The tallest peaks of each spectrum.
  std::vector<std::vector<signal::Peak>> peaks;
  /// How many the richest had in all.
  std::size_t most_peaks = 0;
  /// The file of each of those spectra.
  std::vector<const spectra::FileIndex*> files;
  /// Unknown for centroids and for spectra without peaks.
  PeakWidth peak_width;
  /// The standard deviation of a peak's m/z between spectra, as a share of that m/z.
  double scatter = 0;
  /// The same by m/z, where that is more.
  MassErrors errors;
  /// Of the profile that has the most points.
  std::size_t most_points = 0;
  signal::AxisSteps axis_steps;

  /// How far from its usual place a peak's signal may lie, in Da; 0 where there are no peaks to tell.
  double reach(double mz) const;
};

SpectrumTraits inspect_spectra(const CohortSample& sample);

}  // namespace multipfa::features
