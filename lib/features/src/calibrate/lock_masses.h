#pragma once

#include <optional>
#include <vector>

#include "apply/step.h"
#include "multipfa/features/extraction.h"
#include "multipfa/signal/prominence.h"

namespace multipfa::features {

/// The lock masses in rising order, each once.
std::vector<double> sorted_lock_masses(const FeatureOptions& options);

/// Lock masses in rising order, and how far from each its peak is sought, in ppm.
struct Locks {
  std::vector<double> masses;
  std::optional<double> tolerance;
};

/// Finds the lock masses in a sample of the file, and refuses a file that has none of them.
/// Empty where there are none.
Calibration lock_calibration(const spectra::SpectrumFile& file, std::span<const std::int32_t> groups,
                             const Locks& locks, io::Log& log);

/// The same curve from the peaks of aligned spectra. Their common scale may be as far off as the `farthest`
/// of them was, in ppm. Errors name `file`.
MassShift lock_curve_of_cohort(const PeakLists& aligned, const signal::PeakWidth& width, double farthest,
                               const FeatureOptions& options, const spectra::FileIndex& file, io::Log& log);

/// The tallest clear peak within `tolerance` ppm of `mz`.
std::optional<signal::Peak> peak_near(const spectra::Spectrum& spectrum, double mz, double tolerance);

}  // namespace multipfa::features
