#pragma once

#include "multipfa/features/extraction.h"

namespace multipfa::features {

/// Measures a file's mass errors on a bounded sample, and warns of what could not be corrected.
Calibration calibrate(const spectra::SpectrumFile& file, const Plan& plan, const FeatureOptions& options,
                      io::Log& log);

MassShift total_shift(const Calibration& calibration, const Plan& plan);

/// Warns where the peptide shift differs between classes, since its correction is not perfect.
void warn_of_drift_by_class(const std::vector<FileQuality>& files, const labels::Assignment& assignment,
                            const Plan& plan, io::Log& log);

}  // namespace multipfa::features
