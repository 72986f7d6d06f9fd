#pragma once

#include <vector>

#include "extract/measurer.h"
#include "multipfa/features/extraction.h"

namespace multipfa::features {

/// For each file and spectrum. Spectra without a label are not looked at.
using Verdicts = std::vector<std::vector<Verdict>>;

/// Tells the user which spectra and units were dropped and why, and refuses a run that has none left.
void report_dropped_spectra(const spectra::Cohort& cohort, const labels::Assignment& assignment,
                            const Verdicts& verdicts, const FeatureOptions& options, io::Log& log);

}  // namespace multipfa::features
