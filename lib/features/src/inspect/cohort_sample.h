#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <vector>

#include "multipfa/features/plan.h"

namespace multipfa::features {

/// A bounded sample of a cohort's spectra, recalibrated to the lock masses. It depends neither on the order
/// of files and spectra nor on any label.
class CohortSample {
 public:
  using Visitor = std::function<void(std::size_t slot, const spectra::Spectrum&)>;

  CohortSample(const spectra::Cohort& cohort, const FeatureOptions& options, io::Log& log);

  std::map<std::filesystem::path, Calibration> calibrations() const;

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
  const FeatureOptions& options_;
};

}  // namespace multipfa::features
