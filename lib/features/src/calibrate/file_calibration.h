#pragma once

#include "calibrate/lock_masses.h"
#include "multipfa/features/extraction.h"

namespace multipfa::features {

/// Measures a file's errors against the lock masses or the cohort, on a bounded sample of the spectra that
/// have one of `groups`.
Calibration mass_calibration(const spectra::SpectrumFile& file, std::span<const std::int32_t> groups,
                             const Recipe& recipe, const Locks& locks, io::Log& log);

MassShift total_shift(const Calibration& calibration, const Plan& plan);

/// Warns where the peptide shift differs between classes, since its correction is not perfect.
void warn_of_drift_by_class(const std::vector<FileQuality>& files, const labels::Assignment& assignment,
                            const Plan& plan, io::Log& log);

}  // namespace multipfa::features
