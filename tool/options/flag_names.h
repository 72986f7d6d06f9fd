#pragma once

#include <string>

namespace multipfa::tool {

/// The libraries name their own options in backquotes, as in `mz_min`. This puts the flags in their place.
std::string with_flag_names(std::string message);

}  // namespace multipfa::tool
