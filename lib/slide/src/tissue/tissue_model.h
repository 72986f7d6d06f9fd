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
};

PixelSample sample_slide(const spectra::SpectrumFile& file, const std::vector<signal::Interval>& bins,
                         const labels::Mask& measured, std::size_t most);

/// A pixel is tissue where its weighted shares are above the limit.
struct TissueModel {
  Eigen::ArrayXd weights;
  double limit = 0;
  /// From the usual matrix to the usual tissue.
  double gap = 1;

  double score(const Eigen::ArrayXd& shares) const { return (weights * shares).sum(); }
};

/// Empty where no group of pixels looks like bare matrix.
std::optional<TissueModel> learn_tissue(const PixelSample& sample);

/// The bins whose peaks vary most between the pixels, and no two of one peak.
std::vector<Eigen::Index> telling_bins(const PixelSample& sample, std::size_t most);

}  // namespace multipfa::slide
