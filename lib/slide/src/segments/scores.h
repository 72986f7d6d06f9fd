#pragma once

#include "segments/components.h"

namespace multipfa::slide {

/// The components of a slide's pixels, with a column for each spectrum.
struct SlideScores {
  Eigen::MatrixXf own;
  /// Averaged with those around it that are alike.
  Eigen::MatrixXf smooth;
};

/// Reads every pixel once. Those without features are taken off the ground.
std::vector<SlideScores> score_pixels(const features::PixelSource& source, const FeatureScale& scale,
                                      const Components& components, StudyGround& ground, io::Log& log);

}  // namespace multipfa::slide
