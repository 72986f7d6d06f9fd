#pragma once

#include <filesystem>
#include <string>

#include "scratch_folder.h"

namespace multipfa::tool {

/// Before 3.6, OpenMS writes a CTD only for tools that a .ttd file lists. Later versions ignore such files.
void register_with_openms(const std::string& name, const std::filesystem::path& openms_data,
                          ScratchFolder& scratch);

/// OpenMS leaves the category empty, and KNIME files a node under it.
void set_ctd_category(const std::filesystem::path& ctd_file);

}  // namespace multipfa::tool
