#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>

#include "multipfa/slide/images.h"

namespace multipfa::slide {

/// A grey level or palette index, or with kIsColour the three bytes of a colour that is no grey.
using PixelValue = std::uint64_t;
inline constexpr PixelValue kIsColour = PixelValue{1} << 32;

/// Of grey, or of red, green and blue with 8 bits each.
PixelValue pixel_value(std::span<const std::uint32_t> samples);

/// An image as its decoder gives it.
class StoredImage {
 public:
  /// Refuses a size over the limit before any memory is taken.
  StoredImage(std::filesystem::path path, std::uint64_t width, std::uint64_t height);

  /// The samples of a PixelValue, and then perhaps alpha.
  void set(std::uint64_t x, std::uint64_t y, std::span<const std::uint32_t> samples);

  /// For each pixel, its place in `values` plus 1; 0 where alpha is 0.
  Mask places;
  std::vector<PixelValue> values;
  /// Where there is one, the values are indices into it.
  std::vector<PixelValue> palette;
  std::vector<PixelValue> transparent;

 private:
  std::filesystem::path path_;
  std::map<PixelValue, std::uint8_t> known_;
  std::optional<std::pair<PixelValue, std::uint8_t>> last_;
};

[[noreturn]] void refuse_damaged_image(const std::filesystem::path& path, const std::string& cause);

StoredImage read_png(const std::filesystem::path& path);
StoredImage read_tiff(const std::filesystem::path& path);

/// As read_class_image, but each value is spelt as the keys of `names` spell it: by index, grey level or
/// colour.
ClassImage read_mask(const std::filesystem::path& path, const std::map<std::string, std::string>& names,
                     io::Log& log);

}  // namespace multipfa::slide
