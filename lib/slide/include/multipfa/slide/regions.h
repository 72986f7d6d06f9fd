#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "multipfa/labels/outlines.h"
#include "multipfa/slide/tissue.h"

namespace multipfa::slide {

struct RegionOptions {
  /// From the image to the slide. Without it, only a mask of the slide's own size is placed.
  std::optional<labels::Transform> to_slide;
  /// The classes of a mask's values, such as 1 and #ff0000.
  std::map<std::string, std::string> names;
};

/// Outlines as they lie on the slide.
struct Regions {
  std::vector<std::string> classes;
  /// For each pixel, its place in `classes` plus 1; 0 for none.
  Mask class_of_pixel;
  /// QuPath's cores, and likewise that of each pixel.
  std::vector<labels::Outline> cores = {};
  Raster<std::int32_t> core_of_pixel = {};
};

/// Reads GeoJSON and masks. An outline inside another takes the pixel; where two classes merely overlap, it
/// has none.
Regions read_regions(const std::vector<std::filesystem::path>& paths, const Frame& slide,
                     const RegionOptions& options, io::Log& log);

}  // namespace multipfa::slide
