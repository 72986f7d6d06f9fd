#pragma once

#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// The significant features, with their statistics as meta values.
void write_feature_xml(std::ostream& out, const Run& run);

void write_mztab(std::ostream& out, const Run& run);

/// The significant features in the layout of a SCiLS Lab feature list.
void write_scils_list(std::ostream& out, const Run& run);

}  // namespace multipfa::report
