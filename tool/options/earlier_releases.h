#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Release 1.0.0 had the section `test:`, which is now `stats:`. Newer OpenMS refuses the old name, because
/// every TOPP tool has a flag `-test`.
namespace multipfa::tool {

/// A word of the command line as this release spells it.
std::string with_current_flag(std::string_view word);

/// The name of an option in release 1.0.0.
std::string first_name_of(std::string_view option);

/// An INI file as this release would have written it, so that OpenMS has nothing to warn of.
std::string with_current_names(std::string ini, std::string_view version);

/// An INI file in which each of these options is a list, where an earlier release stored a single value.
std::string with_lists(std::string ini, const std::vector<std::string>& options);

}  // namespace multipfa::tool
