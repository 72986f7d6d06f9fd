#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "multipfa/features/model.h"

namespace multipfa::features {

/// Why a spectrum is left out. Each reason exists once, so its address stands for it.
struct Reason {
  /// As pixel stores have it.
  std::string_view name;
  /// For the error where no spectrum is left.
  std::string_view finding;
  std::string_view advice;
};

std::span<const Reason* const> all_reasons();

/// What became of one spectrum.
struct PixelResult {
  /// Null where it is used.
  const Reason* left_out = nullptr;
  /// In the pruned range, before the baseline is removed.
  double tic = 0;
  /// What its sums were divided by.
  double divisor = 1;
  bool has_negative = false;
  /// It had no lock peak, so only the file's curve corrected it.
  bool missed_locks = false;
  /// Its own peaks did not match the cohort's.
  bool unaligned = false;
  /// The windows hold under half of its centroids, by intensity.
  bool poorly_covered = false;
};

/// Measures a file's mass errors on a bounded sample of the spectra that have one of `groups`, or of all
/// where that is empty. Warns of what could not be corrected.
Calibration calibrate(const FeatureModel& model, const spectra::SpectrumFile& file,
                      std::span<const std::int32_t> groups, io::Log& log);

/// The model at work on the spectra of one file. A result depends on the model, the file's calibration and
/// that one spectrum alone; the object only saves its buffers. Each thread needs its own.
class Applier {
 public:
  /// `file` must outlive it. `windows` are the model's for the features, or any others.
  Applier(const FeatureModel& model, const spectra::FileIndex& file, const Calibration& calibration,
          std::span<const Window> windows);
  ~Applier();
  Applier(const Applier&) = delete;
  Applier& operator=(const Applier&) = delete;

  /// Writes one normalised sum for each window, unless the spectrum is left out.
  PixelResult apply(const spectra::Spectrum& spectrum, std::span<double> values);

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace multipfa::features
