#pragma once

#include <filesystem>

namespace multipfa::io {

/// Whether the file is a zip archive, as an .xlsx is. TableReader reads the first sheet of such a file.
bool is_workbook(const std::filesystem::path& path);

}  // namespace multipfa::io
