#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "multipfa/labels/raster.h"

/// From polygons to pixels, and back.
namespace multipfa::slide {

using CellList = std::vector<std::size_t>;

inline constexpr labels::Transform kUnmoved = {1, 0, 0, 0, 1, 0};

labels::Transform inverse_of(const labels::Transform& by);

/// The cells whose centres lie inside, in rising order.
CellList cells_in(labels::Polygon polygon, const labels::Transform& to_slide, const labels::Frame& frame);

/// For each value but 0, the outlines of its pixels. No ring touches itself, as QuPath requires.
std::map<std::int32_t, std::vector<labels::Polygon>> traced(const labels::Raster<std::int32_t>& values);

}  // namespace multipfa::slide
