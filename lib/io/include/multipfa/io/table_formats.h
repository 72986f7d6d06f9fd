#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

namespace multipfa::io {

/// Has `write` give one of our tables, and puts it out as the name of its file says: .csv, .xlsx, or else
/// with tabs.
void write_table_as(const std::filesystem::path& name, std::ostream& out,
                    const std::function<void(std::ostream&)>& write);

}  // namespace multipfa::io
