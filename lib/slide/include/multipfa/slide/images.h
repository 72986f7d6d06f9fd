#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "multipfa/slide/tissue.h"

namespace multipfa::slide {

/// An image in which each value or colour stands for a class.
struct ClassImage {
  /// From 0, 0. For each pixel, its place in `values` plus 1; 0 for none.
  Mask classes;
  /// A grey level or palette index such as 2, or a colour such as #ff0000.
  std::vector<std::string> values;
};

/// By its first bytes.
bool is_png_or_tiff(const std::filesystem::path& path);

/// 0, black and transparent pixels have no class, and neither has white among colours. A palette whose
/// index 0 is such a background gives its indices, and any other its colours.
ClassImage read_class_image(const std::filesystem::path& path);

/// Grey, and transparent where the level is 0.
std::string png_of(const Mask& levels);

}  // namespace multipfa::slide
