#pragma once

#include <span>
#include <vector>

#include "fit/sample/tiles.h"
#include "multipfa/features/pixel_source.h"

namespace multipfa::features {

struct FeaturePair {
  std::size_t first = 0;
  std::size_t second = 0;
};

/// The variances of two features, and their covariance.
struct PairMoments {
  double first = 0;
  double second = 0;
  double both = 0;

  double correlation() const;
  /// The variance of the second less `slope` times the first.
  double left_over(double slope) const { return second - 2 * slope * both + slope * slope * first; }
};

/// How two features vary together.
struct Covariation {
  double first_mean = 0;
  double second_mean = 0;
  /// Of the tiles' means, and of the pixels around those.
  PairMoments between;
  PairMoments within;
  /// The pixels that have both, and how many would if each had them by chance within its tile.
  double with_both = 0;
  double with_both_by_chance = 0;

  Covariation swapped() const;
};

struct Covariations {
  /// For each pair.
  std::vector<Covariation> pairs;
  double tiles = 0;
  double within_df = 0;
  /// The share of a pixel's variance that stays in the mean of a tile.
  double noise_in_mean = 0;
};

/// Reads up to `in_tile` used pixels of each tile. The thread count changes no result.
Covariations measure_covariation(const PixelSource& pixels, const Tiling& tiling, std::size_t in_tile,
                                 std::span<const FeaturePair> pairs);

}  // namespace multipfa::features
