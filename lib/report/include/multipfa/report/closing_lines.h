#pragma once

#include <string>
#include <vector>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// Which windows were chosen, and why.
std::string resampling_line(const features::Plan& plan);

/// What was read, and what was chosen and why.
std::vector<std::string> closing_lines(const MatrixRun& run);

/// The same, then the discoveries for each pair of classes.
std::vector<std::string> closing_lines(const Run& run);

}  // namespace multipfa::report
