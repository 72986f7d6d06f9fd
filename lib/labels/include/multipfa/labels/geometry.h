#pragma once

#include <array>
#include <vector>

#include "multipfa/spectra/file_index.h"

namespace multipfa::labels {

/// In imzML coordinates, the centre of a pixel lies at its whole numbers.
struct Point {
  double x = 0;
  double y = 0;
};

/// a b c d e f: x' = a x + b y + c, y' = d x + e y + f.
using Transform = std::array<double, 6>;

inline Point transformed(Point point, const Transform& by) {
  return {by[0] * point.x + by[1] * point.y + by[2], by[3] * point.x + by[4] * point.y + by[5]};
}

/// The one transform that does what `first` and then `second` do.
Transform followed_by(const Transform& first, const Transform& second);

inline Point point_of(const spectra::Pixel& pixel) {
  return {static_cast<double>(pixel.x), static_cast<double>(pixel.y)};
}

/// Its outline, then its holes.
using Polygon = std::vector<std::vector<Point>>;

/// Where the edges cross the line at `y`, from left to right. A point is inside after an odd number of them.
std::vector<double> crossings(const Polygon& polygon, double y);

}  // namespace multipfa::labels
