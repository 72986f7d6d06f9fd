#pragma once

#include <string>
#include <vector>

#include "multipfa/analysis/analysis.h"

namespace multipfa::analysis {

/// Turns the rows' covariate texts into levels or quantities, and notes which it chose. The columns of the
/// question are no covariates.
std::vector<stats::Covariate> code_covariates(const std::vector<labels::Group>& rows,
                                              const std::vector<std::string>& names,
                                              const AnalysisOptions& options, io::Log& log);

}  // namespace multipfa::analysis
