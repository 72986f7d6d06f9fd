#pragma once

#include <memory>
#include <vector>

#include "multipfa/features/extraction.h"

namespace multipfa::features {

/// The lock masses in rising order, each once.
std::vector<double> sorted_lock_masses(const FeatureOptions& options);

/// Finds the lock masses in a sample of the file, and refuses a file that has none of them.
/// Empty where the options give none.
Calibration lock_calibration(const spectra::SpectrumFile& file, const FeatureOptions& options, io::Log& log);

/// Reads spectra with their m/z corrected: by the file's curve, then by the median error of the spectrum's
/// own lock peaks. `calibration` must outlive it.
class LockedReader final : public spectra::SpectrumReader {
 public:
  LockedReader(const spectra::SpectrumFile& file, const Calibration& calibration)
      : reader_(file.reader()), calibration_(calibration) {}

  spectra::Spectrum read(std::size_t index) override;
  /// The last spectrum had no lock peak, so only the file's curve corrected it.
  bool missed_locks() const { return missed_locks_; }

 private:
  std::unique_ptr<spectra::SpectrumReader> reader_;
  const Calibration& calibration_;
  std::vector<double> mz_;
  bool missed_locks_ = false;
};

}  // namespace multipfa::features
