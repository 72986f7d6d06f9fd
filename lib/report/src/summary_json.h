#pragma once

#include <nlohmann/json.hpp>
#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

using SummaryJson = nlohmann::ordered_json;

/// What the summaries of all tools start with.
SummaryJson summarise_matrix_run(const MatrixRun& run);

void print_summary(std::ostream& out, const SummaryJson& summary);

}  // namespace multipfa::report
