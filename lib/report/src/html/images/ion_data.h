#pragma once

#include "html/data/data.h"
#include "imaged_files.h"

namespace multipfa::report::html {

/// In images and label maps; the page's scripts read the same values.
inline constexpr std::uint8_t kBrightest = 254;
inline constexpr std::uint8_t kNoValue = 255;

/// An image of every molecule within the page's budget. Where not all fit pixel by pixel, the discoveries and
/// what was asked for go first, and the others show the means of small squares.
Json ion_data(const Run& run, const features::PixelSource& pixels, const ImagedFiles& imaged,
              const Selection& selection);

}  // namespace multipfa::report::html
