#pragma once

#include "multipfa/analysis/analysis.h"

namespace multipfa::analysis {

/// Warns of whatever in the options or the results could mislead a reader.
void log_cautions(const matrix::FeatureMatrix& matrix, const AnalysisOptions& options,
                  const Analysis& analysis, io::Log& log);

}  // namespace multipfa::analysis
