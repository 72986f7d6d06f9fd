#pragma once

#include <string>
#include <vector>

#include "multipfa/io/log.h"

namespace multipfa::analysis {

bool is_named_like_a_control(const std::string& name);

/// The class that is named like a control, else the lowest dose or time, else the last. Never a QC or a
/// blank.
int default_baseline(const std::vector<std::string>& names, io::Log& log);

}  // namespace multipfa::analysis
