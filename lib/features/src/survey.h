#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "multipfa/features/extraction.h"
#include "peaks.h"

namespace multipfa::features {

/// A bounded sample of a cohort's spectra, recalibrated to the lock masses. It depends neither on the order
/// of files and spectra nor on any label.
class CohortSample {
 public:
  using Visitor = std::function<void(std::size_t slot, const spectra::Spectrum&)>;

  CohortSample(const spectra::Cohort& cohort, const FeatureOptions& options);

  /// The most slots that `visit` fills.
  std::size_t slots(std::size_t about) const { return share_of(about) * files_.size(); }

  const spectra::FileIndex& file_of(std::size_t slot) const { return files_[slot % files_.size()]->index(); }

  /// Visits about this many spectra, and at least one of each file, on all threads. Empty and off-tissue
  /// spectra are passed over. Neighbouring slots come from different files.
  void visit(std::size_t about, const Visitor& visitor) const;

 private:
  std::size_t share_of(std::size_t about) const { return (about + files_.size() - 1) / files_.size(); }

  std::vector<const spectra::SpectrumFile*> files_;
  std::vector<Calibration> calibrations_;
  double min_tic_;
};

/// What a first look at the spectra shows.
struct Survey {
  /// The type of most spectra.
  spectra::SpectrumType type = spectra::SpectrumType::Profile;
  bool mixed_types = false;
  /// The m/z values that all spectra have; empty where they differ.
  std::vector<double> shared_axis;
  /// The tallest peaks of each spectrum.
  std::vector<std::vector<Peak>> peaks;
  /// The file of each of those spectra.
  std::vector<const spectra::FileIndex*> files;
  /// Unknown for centroids and for spectra without peaks.
  PeakWidth peak_width;
  /// The standard deviation of a peak's m/z between spectra, as a share of that m/z.
  double scatter = 0;

  /// How far from its usual place a peak's signal may lie, in Da; 0 where there are no peaks to tell.
  double reach(double mz) const;
};

Survey survey_spectra(const CohortSample& sample);

}  // namespace multipfa::features
