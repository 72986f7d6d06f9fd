#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace multipfa::io {

/// Has `write` give one of our tables, and puts it out as the name of its file says: .csv, .xlsx, or else
/// with tabs.
void write_table_as(const std::filesystem::path& name, std::ostream& out,
                    const std::function<void(std::ostream&)>& write);

/// A workbook of one of our tables, between a sheet for a reader and one that explains the columns. Each
/// function writes as for `write_table_as`, and `findings` as many rows as `table`. Our readers take the
/// table.
void write_described_workbook(const std::filesystem::path& name, std::ostream& out,
                              const std::function<void(std::ostream&)>& findings,
                              const std::function<void(std::ostream&)>& table,
                              const std::function<void(std::ostream&)>& columns);

/// By the names of its sheets.
bool is_described_workbook(const std::vector<std::string>& sheets);

}  // namespace multipfa::io
