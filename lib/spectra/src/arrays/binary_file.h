#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <span>

namespace multipfa::spectra {

/// A file with no position of its own, so that threads can share it.
class BinaryFile {
 public:
  explicit BinaryFile(const std::filesystem::path& path);
  /// A new file in the folder for temporary files. It has no name, so it goes however the process ends.
  BinaryFile();
  ~BinaryFile();
  BinaryFile(const BinaryFile&) = delete;
  BinaryFile& operator=(const BinaryFile&) = delete;

  std::uint64_t size() const { return size_; }
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;
  /// Returns the offset.
  std::uint64_t append(std::span<const std::byte> bytes);

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
  std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace multipfa::spectra
