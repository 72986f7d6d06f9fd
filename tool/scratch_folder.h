#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "multipfa/io/error.h"

namespace multipfa::tool {

/// A private temporary folder, which is made on first use and removed with the object.
class ScratchFolder {
 public:
  ScratchFolder() = default;
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    if (!path_.empty())
      std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path write(const std::filesystem::path& name, const std::string& text) {
    if (path_.empty()) {
      std::error_code failure;
      std::string pattern = std::filesystem::temp_directory_path(failure) / "multipfa-XXXXXX";
      if (!failure && mkdtemp(pattern.data()) != nullptr)
        path_ = pattern;
    }
    if (path_.empty() || !(std::ofstream(path_ / name, std::ios::binary) << text << std::flush))
      throw io::Error(io::ErrorKind::CannotWrite,
                      "a temporary file cannot be written. Set TMPDIR to a folder that may be written to.");
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

/// Empty where the file cannot be read.
inline std::string text_of_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored))
    return {};
  std::ifstream in(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

}  // namespace multipfa::tool
