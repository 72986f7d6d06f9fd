#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <vector>

#include "fit/peaks/crowds.h"
#include "fit/peaks/tile_mean.h"

namespace multipfa::features {

/// Finds the peaks that are too faint to be clear in any tile, and in too few tiles to show in the mean of
/// all. Each tile adds only what it has well above its noise, so those without the peak do not dilute it.
class FaintEvidence {
 public:
  /// `signal_to_noise` is the user's, and above 3 it makes every tile count as that much noisier.
  FaintEvidence(Eigen::Index cells, double signal_to_noise);

  void add(const TileMean& mean);
  void add(const FaintEvidence& more);

  /// The summits at which the tiles have more than their noise explains, in rising m/z. `mz` is that of each
  /// cell. Around the `known` peaks, that noise cannot be judged.
  std::vector<Crowd> peaks(std::span<const double> mz, std::span<const Crowd> known) const;

 private:
  /// What noise alone adds to a cell's excess.
  struct Null {
    double sum = 0;
    /// The mean excess of a tile that has any.
    double each = 0;
  };

  Null normal_null(Eigen::Index cell) const;
  Null measured_null(Eigen::Index cell, const std::vector<bool>& taken) const;
  static double surprise_of(double excess, Null null);
  std::optional<Crowd> summit_at(Eigen::Index cell, std::span<const double> mz) const;

  float noise_factor_;
  /// For each cell, over the tiles whose noise is known there: their number, and those that bend down.
  Eigen::ArrayXf tiles_;
  Eigen::ArrayXf raised_;
  /// The sum of their excess over the threshold, in units of noise, and of that of their noise alone, and of
  /// the squares of that.
  Eigen::ArrayXf excess_;
  Eigen::ArrayXf noise_excess_;
  Eigen::ArrayXf noise_squares_;
  /// The sums of the heights above the far and the near flanks, and of the slopes under them, each weighed by
  /// its excess.
  Eigen::ArrayXf far_;
  Eigen::ArrayXf near_;
  Eigen::ArrayXf slopes_;
};

}  // namespace multipfa::features
