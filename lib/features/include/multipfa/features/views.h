#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "multipfa/features/extraction.h"

namespace multipfa::features {

/// The inputs and the result of an extraction, for going back to the spectra.
struct SpectraSource {
  const spectra::Cohort& cohort;
  const labels::Assignment& assignment;
  const Plan& plan;
  const FeatureOptions& options;
  const std::vector<FileQuality>& files;
};

/// Normalised mean spectra on one fine axis, corrected for mass shift, from a bounded sample of each class.
struct ClassSpectra {
  std::vector<std::string> classes;
  std::vector<double> mz;
  /// For each class, one value for each m/z.
  std::vector<std::vector<float>> intensity;
};

/// The pixels of an extraction, by applying its plan again.
std::unique_ptr<PixelSource> pixels_of(const SpectraSource& source,
                                       std::size_t spectrum_points = kSpectrumPoints);

/// One spectrum of a cohort.
struct PixelPlace {
  std::size_t file = 0;
  std::size_t spectrum = 0;
  auto operator<=>(const PixelPlace&) const =
      default;  // NOLINT(modernize-use-nullptr): it misreads the implied comparison with 0.
};

/// The used spectra from which the views below are made, in rising order, and more that are drawn evenly from
/// the units, so that the views can be made for other classes too.
std::vector<PixelPlace> spectra_for_views(const PixelSource& pixels, const labels::Assignment& assignment,
                                          const std::vector<FileQuality>& files);

/// `source` tells which of the pixels were used, and for which class.
ClassSpectra mean_spectra_of_classes(const PixelSource& pixels, const SpectraSource& source,
                                     std::size_t most_points);

ClassSpectra class_mean_spectra(const SpectraSource& source, std::size_t most_points);

/// How far one peak of one spectrum lies from the cohort's landmark.
struct PeakError {
  float mz = 0;
  float before_ppm = 0;
  float after_ppm = 0;
  std::int32_t group = 0;
};

/// Before and after alignment, for a bounded sample of each class. Empty where spectra are not aligned.
std::vector<PeakError> mass_errors_of_classes(const PixelSource& pixels, const SpectraSource& source);

std::vector<PeakError> peak_errors(const SpectraSource& source);

/// The normalised value of some features in some spectra of one file, labelled or not: [feature][spectrum].
/// NaN for a spectrum that is empty, off-tissue or without the internal standard. A file with no labelled
/// spectrum has no mass correction.
std::vector<std::vector<float>> spectrum_values(const SpectraSource& source, std::size_t file,
                                                const std::vector<std::size_t>& spectrum_indices,
                                                const std::vector<std::size_t>& feature_indices);

}  // namespace multipfa::features
