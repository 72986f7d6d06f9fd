#pragma once

#include <vector>

#include "multipfa/signal/peak_width.h"
#include "multipfa/signal/prominence.h"

namespace multipfa::signal {

/// Finds the peaks of a known width in profiles, by a filter that is blind to a straight baseline. The noise
/// is that of the filter's own output, so it may be correlated between points. A stretch that bends one way
/// gives one peak, however broad it is.
class PeakFilter {
 public:
  /// `thorough` judges the noise from every point, which a low `least_ratio` needs.
  PeakFilter(PeakWidth width, double least_ratio, bool thorough)
      : width_(std::move(width)), least_ratio_(least_ratio), thorough_(thorough) {}

  /// In rising m/z. A peak's width is that of its concave part. The result lasts until the next call.
  const std::vector<Peak>& find(std::span<const double> mz, const spectra::Intensities& intensity,
                                std::span<const double> known_noise = {});

  /// That of the last search, for some hundred peak widths each. On the same axis, it may stand in for a
  /// mean's own, which small real peaks would raise.
  std::vector<double> noise() const;

 private:
  /// Cells of equally many points, about three to a peak width.
  struct Block {
    std::size_t first_point = 0;
    std::size_t points_in_cell = 1;
    std::size_t first_cell = 0;
    std::size_t cells = 0;
    float noise = 0;
  };

  void lay_blocks(std::span<const double> mz);
  void judge_noise();
  double mz_at(std::span<const double> mz, double cell) const;

  PeakWidth width_;
  double least_ratio_;
  bool thorough_;
  std::vector<Block> blocks_;
  std::vector<float> cells_;
  std::vector<float> response_;
  std::vector<float> sizes_;
  std::vector<Peak> peaks_;
};

}  // namespace multipfa::signal
