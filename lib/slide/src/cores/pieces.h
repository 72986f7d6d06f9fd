#pragma once

#include <Eigen/Core>
#include <vector>

#include "multipfa/labels/raster.h"

namespace multipfa::slide {

/// Pixels of tissue that touch by a side, as cells of the raster.
using Piece = std::vector<std::uint32_t>;

std::vector<Piece> find_pieces(const labels::Mask& tissue);

inline Eigen::Vector2d place_of(const labels::Frame& frame, std::size_t cell) {
  const spectra::Pixel pixel = frame.pixel(cell);
  return {pixel.x, pixel.y};
}

/// Measures of how thick a piece is, each of which is the radius for a disc.
struct Thickness {
  /// From its second moments: blind to holes, but too large for cores that touch in a clump.
  double across = 0;
  /// Of the largest disc inside: the other way round.
  double inscribed = 0;
  /// As `across`, but the long way.
  double along = 0;
};

std::vector<Thickness> thicknesses(const labels::Mask& tissue, const std::vector<Piece>& pieces);

/// The chamfer distance to the nearest pixel without tissue, in thirds of a pixel (Borgefors 1986).
labels::Raster<std::uint16_t> depths(const labels::Mask& tissue);

/// With the gaps filled that are up to twice `reach` wide.
labels::Mask closed(labels::Mask tissue, int reach);

/// The centres of discs that overlap little and of which at least `least_share` is tissue, fullest first.
std::vector<Eigen::Vector2d> disc_centres(const labels::Mask& tissue, double radius, double least_share);

/// Calls `use(cell, distance)` for the pixels within `radius` of a point.
template <typename Use>
void for_each_in_disc(const labels::Frame& frame, const Eigen::Vector2d& centre, double radius,
                      const Use& use) {
  for (std::int64_t y = std::llround(centre.y() - radius); y <= std::llround(centre.y() + radius); ++y) {
    for (std::int64_t x = std::llround(centre.x() - radius); x <= std::llround(centre.x() + radius); ++x) {
      const double distance =
          (Eigen::Vector2d(static_cast<double>(x), static_cast<double>(y)) - centre).norm();
      if (frame.holds(x, y) && distance <= radius)
        use(frame.cell(x, y), distance);
    }
  }
}

}  // namespace multipfa::slide
