#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace multipfa::test {

using ZipMembers = std::map<std::string, std::string>;

/// The XML of a sheet with these rows, its text inline.
std::string sheet_xml(const std::vector<std::vector<std::string>>& rows);

/// A workbook whose first sheet is hidden, and whose second is `sheet`.
ZipMembers workbook_members(const std::string& sheet, const std::string& shared_strings = "<sst/>");

std::filesystem::path write_zip(const std::filesystem::path& path, const ZipMembers& members);

}  // namespace multipfa::test
