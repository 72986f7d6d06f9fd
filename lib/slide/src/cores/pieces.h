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

/// Two measures of how thick a piece is, each of which is the radius for a disc.
struct Thickness {
  /// From its second moments: blind to holes, but too large for cores that touch in a clump.
  double across = 0;
  /// Of the largest disc inside: the other way round.
  double inscribed = 0;
};

std::vector<Thickness> thicknesses(const labels::Mask& tissue, const std::vector<Piece>& pieces);

/// The centres of discs that are at least half tissue and overlap little, fullest first.
std::vector<Eigen::Vector2d> disc_centres(const labels::Mask& tissue, double radius);

}  // namespace multipfa::slide
