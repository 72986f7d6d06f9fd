#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "multipfa/slide/images.h"

namespace multipfa::slide {

/// Collects the pixels that a decoder gives.
class ClassImageBuilder {
 public:
  /// Refuses a size over the limit before any memory is taken.
  ClassImageBuilder(std::filesystem::path path, std::uint64_t width, std::uint64_t height);

  /// Grey or red, green and blue, and then perhaps alpha. Colours have 8 bits.
  void set(std::uint64_t x, std::uint64_t y, std::span<const std::uint32_t> samples);
  ClassImage finish() { return std::move(image_); }

 private:
  std::filesystem::path path_;
  ClassImage image_;
  std::map<std::uint64_t, std::uint8_t> known_ = {{0, 0}};
  std::pair<std::uint64_t, std::uint8_t> last_ = {0, 0};
};

[[noreturn]] void refuse_damaged_image(const std::filesystem::path& path, const std::string& cause);

ClassImage read_png(const std::filesystem::path& path);
ClassImage read_tiff(const std::filesystem::path& path);

}  // namespace multipfa::slide
