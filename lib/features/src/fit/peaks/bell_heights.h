#pragma once

#include <Eigen/Core>
#include <optional>

#include "fit/peaks/tile_mean.h"

namespace multipfa::features {

/// In cells: how far the flanks of a bell reach.
inline constexpr Eigen::Index kFarthestFlank = 6;

/// How high a bell of a peak's width would be at some cells of a tile, above a line through its flanks. Far
/// flanks leave less noise, and near ones keep off the neighbours.
struct BellHeights {
  Eigen::ArrayXf over_far_flanks;
  Eigen::ArrayXf over_near_flanks;
  /// The best ratio to the noise under any flanks, and the same for the tile's noise alone. That is the
  /// former again where the tile has one spectrum.
  Eigen::ArrayXf ratios;
  Eigen::ArrayXf ratios_of_noise;
};

/// Nothing where the noise of these cells cannot be told. They must keep `kFarthestFlank` from the ends.
std::optional<BellHeights> bell_heights(const TileMean& mean, Eigen::Index first, Eigen::Index size);

}  // namespace multipfa::features
