#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

struct zip;
struct zip_file;

namespace multipfa::io {

/// Reads members in memory, so nothing is ever unpacked to disk. One thread at a time.
class ZipArchive {
 public:
  explicit ZipArchive(std::filesystem::path path);
  const std::filesystem::path& path() const { return path_; }
  bool has(const std::string& member) const;
  std::vector<std::string> members() const;

 private:
  friend class ZipMember;
  std::filesystem::path path_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  /// What may still be unpacked.
  mutable std::uint64_t allowance_ = 0;
};

/// Streams one member, and refuses one of over `most_bytes`.
class ZipMember {
 public:
  ZipMember(const ZipArchive& archive, const std::string& member, std::size_t most_bytes);
  /// Empty after the last piece.
  std::string_view next_piece();
  std::string read_all();

 private:
  void check_size(std::size_t bytes) const;

  const ZipArchive& archive_;
  std::unique_ptr<zip_file, int (*)(zip_file*)> file_;
  std::size_t most_bytes_;
  std::size_t bytes_ = 0;
  std::string piece_;
};

/// The bytes of an archive of these names and contents, the same on every run.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& members);

}  // namespace multipfa::io
