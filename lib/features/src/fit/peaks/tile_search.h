#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "fit/peaks/faint_peaks.h"
#include "fit/sample/cohort_sample.h"

namespace multipfa::features {

/// How each tile is searched.
struct TileSearch {
  PeakWidth peak_width;
  double signal_to_noise = 0;
  PickGrid grid;
  /// Of the richest spectrum that was seen.
  std::size_t most_peaks = 0;
  /// The cells on which profiles are averaged, and their middles. Empty where each spectrum is picked alone.
  std::vector<double> edges = {};
  std::vector<double> mz = {};
};

/// All that is kept of some tiles. Its size does not grow with their number.
struct TileFindings {
  explicit TileFindings(const TileSearch& search);
  void add(TileFindings&& more);

  /// Those with a spectrum that could be used, and those spectra.
  std::size_t tiles = 0;
  std::size_t spectra = 0;
  /// The peaks that are clear in the mean of a tile.
  PickTally of_means;
  /// Centroids, and the clear peaks of single profiles that the mean of their tile does not show.
  PickTally of_spectra;
  /// The sum of the tiles' means, and the variance of its noise for each block of `PeakFilter`.
  Eigen::ArrayXd sum;
  std::vector<double> variances;
  FaintEvidence faint;
};

/// Searches every tile on its own, on all threads.
TileFindings search_tiles(const CohortSample& sample, const TileSearch& search);

}  // namespace multipfa::features
