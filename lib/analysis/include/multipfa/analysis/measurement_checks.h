#pragma once

#include <vector>

#include "multipfa/analysis/analysis.h"
#include "multipfa/analysis/pixel_sample.h"
#include "multipfa/labels/batches.h"

namespace multipfa::analysis {

/// Warns where the measurement itself goes with the class and explains the list: a batch, bare matrix, an
/// intensity threshold, or the total signal. It changes no result, and adds to `analysis.checked`.
void check_measurement(const matrix::FeatureMatrix& matrix, const PixelSample& sample,
                       const std::vector<labels::Batching>& batchings, const AnalysisOptions& options,
                       Analysis& analysis, io::Log& log);

}  // namespace multipfa::analysis
