#pragma once

#include <string>
#include <vector>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// Which windows were chosen, and why.
std::string resampling_line(const features::Plan& plan);

/// The resampling and every note.
std::vector<std::string> choice_lines(const MatrixRun& run);

/// What was read, and what was chosen and why.
std::vector<std::string> closing_lines(const MatrixRun& run);

/// What was read, the strongest molecules, the answer for each pair of classes, and last the verdict.
std::vector<std::string> closing_lines(const Run& run);

}  // namespace multipfa::report
