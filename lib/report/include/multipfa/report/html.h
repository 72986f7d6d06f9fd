#pragma once

#include <ostream>

#include "multipfa/report/run.h"

namespace multipfa::report {

/// One page that needs no other file and no network.
void write_html_report(std::ostream& out, const Run& run);

}  // namespace multipfa::report
