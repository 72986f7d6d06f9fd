#pragma once

#include <Eigen/Core>
#include <array>
#include <span>

#include "multipfa/signal/resampling.h"

namespace multipfa::features {

/// The mean profile of a tile, at three cells to a peak width.
struct TileMean {
  Eigen::ArrayXf values;
  /// As much noise as those have, and none of the peaks: the difference between two halves of the spectra.
  /// Empty where there is only one.
  Eigen::ArrayXf noise;

  /// Where most cells from `first` to `end` are empty, any other may hold a stray count, and this is its
  /// usual height. Else it is 0.
  float stray_height(Eigen::Index first, Eigen::Index end) const;
};

class TileAverager {
 public:
  /// `edges` are those of the cells, and must outlive it.
  explicit TileAverager(std::span<const double> edges)
      : halves_{signal::ProfileSum(edges), signal::ProfileSum(edges)} {}

  void add(const spectra::Spectrum& profile, double weight) { halves_[spectra_++ % 2].add(profile, weight); }
  /// Of one spectrum or more. The next mean starts afresh.
  TileMean take();

 private:
  std::array<signal::ProfileSum, 2> halves_;
  std::size_t spectra_ = 0;
};

}  // namespace multipfa::features
