#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "multipfa/labels/raster.h"
#include "sketch.h"

namespace multipfa::slide {

/// The sketches of some pixels with signal, spread over a slide.
struct PixelSample {
  std::vector<std::size_t> spectra;
  /// One column for each.
  Eigen::MatrixXf shares;
  /// For each: whether it lies beside a pixel that was not measured.
  std::vector<bool> on_rim;
  /// A rectangle was measured, and not the outline of a tissue.
  bool is_rectangle = false;
};

PixelSample sample_slide(const spectra::SpectrumFile& file, const std::vector<signal::Interval>& bins,
                         const labels::Mask& measured, std::size_t most);

enum class Background {
  /// No group of pixels looks like bare matrix. The model tells the two most unlike groups apart.
  None,
  /// A group has some marks of it.
  Possible,
  Found
};

/// Scores a pixel by its weighted shares.
struct TissueModel {
  /// The score of the limit. Those of the usual matrix and tissue are 10 and 90.
  static constexpr int kLimitScore = 50;

  Eigen::ArrayXd weights;
  double bare = 0;
  double limit = 0;
  double tissue = 0;
  Background background = Background::None;

  double weighted(const Eigen::ArrayXd& shares) const { return (weights * shares).sum(); }
  /// From 1 to 100.
  int score(const Eigen::ArrayXd& shares) const;
};

/// Empty where the pixels are too few or all alike.
std::optional<TissueModel> learn_tissue(const PixelSample& sample);

/// The bins whose peaks vary most between the pixels, and no two of one peak.
std::vector<Eigen::Index> telling_bins(const PixelSample& sample, std::size_t most);

}  // namespace multipfa::slide
