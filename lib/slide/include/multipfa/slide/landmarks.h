#pragma once

#include <filesystem>
#include <vector>

#include "multipfa/slide/tissue.h"

namespace multipfa::slide {

/// One spot, on a stained image and in imzML coordinates.
struct Landmark {
  Point image;
  Point slide;
};

struct Registration {
  std::vector<Landmark> landmarks;
  labels::Transform to_slide = {};
  /// The root mean square of what the fit leaves, in pixels of the slide.
  double residual = 0;
};

/// Reads a table of `image_x image_y x y`, and fits an affine transform. Refuses landmarks that do not fix
/// one.
Registration register_image(const std::filesystem::path& path, const Frame& slide, io::Log& log);

/// The same for landmarks that were read from `path`.
Registration fit_landmarks(std::vector<Landmark> landmarks, const std::filesystem::path& path,
                           const Frame& slide, io::Log& log);

}  // namespace multipfa::slide
