#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "multipfa/io/zip_archive.h"

namespace multipfa::spectra {

/// The files below a folder, or in a zip archive.
class FileTree {
 public:
  /// Refuses links that loop or lead to one folder twice, and members whose path leaves the archive.
  explicit FileTree(const std::filesystem::path& root);

  /// Relative to the root, with `/` between their parts.
  const std::set<std::string>& files() const { return files_; }
  /// From any thread.
  std::string read(const std::string& file, std::size_t most_bytes) const;

 private:
  void list_archive();
  void list_folders();

  std::filesystem::path root_;
  std::optional<io::ZipArchive> archive_;
  mutable std::mutex unpacking_;
  std::set<std::string> files_;
  /// Some Windows programs part the folders with backslashes.
  bool backslashes_ = false;
};

}  // namespace multipfa::spectra
