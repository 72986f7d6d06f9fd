#pragma once

#include <filesystem>
#include <string>

#include "scratch_folder.h"

namespace multipfa::tool {

/// OpenMS writes a CTD only for tools that it knows. `known` is its own folder of tool lists.
void register_with_openms(const std::string& name, const std::filesystem::path& known,
                          ScratchFolder& scratch);

/// OpenMS leaves the category empty, and KNIME files a node under it.
void set_ctd_category(const std::filesystem::path& ctd_file);

}  // namespace multipfa::tool
