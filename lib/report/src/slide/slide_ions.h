#pragma once

#include <cstdint>
#include <vector>

#include "multipfa/slide/slide_set.h"

namespace multipfa::report {

/// One feature on all slides.
struct SlideIon {
  std::size_t feature = 0;
  /// It has the means of squares with this many pixels to a side.
  std::int64_t step = 1;
  /// For each slide, a level for each square that has a measured pixel, line by line. All slides share a
  /// scale.
  std::vector<std::vector<std::uint8_t>> levels = {};
};

/// As many images as a page has room for. The markers of segments and then the strongest features get the
/// finest.
std::vector<SlideIon> slide_ions(const slide::SlideSet& set, const features::PixelSource& pixels);

}  // namespace multipfa::report
