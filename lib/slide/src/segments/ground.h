#pragma once

#include <span>
#include <vector>

#include "multipfa/features/pixel_source.h"
#include "multipfa/labels/raster.h"

namespace multipfa::slide {

/// Where the spectra of one slide lie.
struct SlideGround {
  static constexpr std::int32_t kOffTissue = -1;

  /// Its place in the cohort.
  std::size_t file = 0;
  std::span<const spectra::Pixel> pixels;
  /// For each pixel, its spectrum plus 1.
  labels::Raster<std::int32_t> spectrum_at;
  /// For each spectrum, its core or section, counted through all slides.
  std::vector<std::int32_t> piece_of;

  /// Calls `use(other, is_diagonal)` for the spectra around one that are of the same piece.
  template <typename Use>
  void for_each_neighbour(std::size_t spectrum, const Use& use) const {
    const spectra::Pixel& pixel = pixels[spectrum];
    for (std::int64_t down = -1; down <= 1; ++down) {
      for (std::int64_t across = -1; across <= 1; ++across) {
        const std::int32_t other = spectrum_at.at(pixel.x + across, pixel.y + down) - 1;
        if (other >= 0 && (across != 0 || down != 0) && piece_of[other] == piece_of[spectrum])
          use(other, across != 0 && down != 0);
      }
    }
  }
};

struct StudyGround {
  /// By name, so that the order of the files does not matter.
  std::vector<SlideGround> slides;
  std::vector<std::int32_t> slide_of_piece;
};

StudyGround lay_out(const spectra::Cohort& cohort, std::span<const labels::Mask> tissue);

struct PixelPlace {
  std::size_t slide = 0;
  std::size_t spectrum = 0;
};

/// Up to `most` of the numbers below `count`, one from each of as many even stretches.
std::vector<std::size_t> spread_sample(std::size_t count, std::size_t most);

}  // namespace multipfa::slide
