#pragma once

#include <vector>

#include "multipfa/features/views.h"
#include "pixel_grid.h"

namespace multipfa::report::html {

struct ImagedFile {
  std::size_t file = 0;
  /// The layer of its first labelled pixel.
  std::int32_t z = 1;
  PixelGrid grid;
};

/// The files and pixels that the images show.
struct ImagedFiles {
  std::vector<ImagedFile> files;
  /// Every pixel this far apart is drawn.
  std::int64_t step = 1;

  std::vector<features::PixelPlace> places() const;
};

ImagedFiles choose_imaged_pixels(const features::PixelSource& source, const labels::Assignment& assignment);

}  // namespace multipfa::report::html
