#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace multipfa::tool {

/// A file that an option names.
struct NamedFile {
  /// With its hyphen.
  std::string option;
  std::filesystem::path path;
};

/// Throws io::Error where something that is `written` would alter an input, or raw data that go with one: the
/// .ibd of an imzML, and the files of a Bruker spectrum.
void refuse_altering_inputs(const std::vector<NamedFile>& written, const std::vector<NamedFile>& inputs);

/// Throws io::Error where the log would be appended to a result.
void refuse_logging_into(const std::vector<NamedFile>& results, const std::filesystem::path& log);

}  // namespace multipfa::tool
