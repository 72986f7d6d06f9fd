#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "multipfa/spectra/file_index.h"

namespace multipfa::report::html {

/// The pixels of one file that its images show, and where each is drawn.
struct PixelGrid {
  /// Rising indices into the file.
  std::vector<std::size_t> spectra;
  std::vector<std::uint32_t> x;
  std::vector<std::uint32_t> y;
  /// Whether wide empty stretches, as between the cores of a tissue array, were narrowed.
  bool narrowed = false;
};

/// Takes the first pixel of each square of `step` by `step`, in the layer `z`.
PixelGrid sample_pixels(const std::vector<spectra::Pixel>& pixels, std::int32_t z, std::int64_t step);

}  // namespace multipfa::report::html
